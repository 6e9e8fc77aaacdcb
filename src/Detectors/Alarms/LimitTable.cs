using Anomaly.Core;

namespace Anomaly.Detectors.Alarms;

/// <summary>Finds the limits that hold for a target.</summary>
internal sealed class LimitTable(IReadOnlyList<RateLimit> limits)
{
    private readonly (RateLimit Limit, NetworkSet? Within)[] _limits =
        [.. limits.Select(limit => (limit, limit.Within is null ? null : new NetworkSet(limit.Within)))];

    private readonly bool _areAlikeEverywhere = limits.All(limit => limit.Within is null);
    private RateLimit[]? _ofAnyHost;

    /// <summary>The prefixes that are limited as a whole.</summary>
    public Prefix[] Networks { get; } =
        [.. limits.Where(limit => limit.IsPerNetwork).SelectMany(limit => limit.Within ?? []).Distinct()];

    /// <summary>Infinite when no limit has this unit.</summary>
    public double Lowest(LimitUnit unit) =>
        limits.Where(limit => limit.Unit == unit).Min(limit => (double?)limit.Rate) ?? double.PositiveInfinity;

    /// <summary>Of limits on the same thing, the one for the narrowest prefix holds, and of those the last.</summary>
    public RateLimit[] For(Prefix target) =>
        _areAlikeEverywhere && target.IsHost ? _ofAnyHost ??= Find(target) : Find(target);

    private RateLimit[] Find(Prefix target)
    {
        var holding =
            from each in _limits
            let around = each.Within?.NarrowestAround(target.First)
            where each.Limit.IsPerNetwork
                ? each.Limit.Within?.Contains(target) == true
                : target.IsHost && (each.Within is null || around is not null)
            orderby around?.Length ?? -1
            group each.Limit by (each.Limit.Unit, each.Limit.Protocol, each.Limit.IsUnconditional) into alike
            select alike.Last();
        return [.. holding];
    }
}
