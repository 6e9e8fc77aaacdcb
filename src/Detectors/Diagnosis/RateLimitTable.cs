using Anomaly.Core;
using Anomaly.Detectors.Alarms;

namespace Anomaly.Detectors.Diagnosis;

/// <summary>Finds the rate limits that apply to a target.</summary>
internal sealed class RateLimitTable(IReadOnlyList<RateLimit> limits)
{
    private readonly (RateLimit Limit, NetworkSet? Within)[] _limits =
        [.. limits.Select(limit => (limit, limit.Within is null ? null : new NetworkSet(limit.Within)))];

    private readonly bool _areAlikeEverywhere = limits.All(limit => limit.Within is null);
    private RateLimit[]? _ofAnyHost;

    /// <summary>The prefixes that have a per-network limit.</summary>
    public Prefix[] Networks { get; } =
        [.. limits.Where(limit => limit.IsPerNetwork).SelectMany(limit => limit.Within ?? []).Distinct()];

    /// <summary>The limits that also count harmless traffic.</summary>
    public RateLimit[] Unconditional { get; } = [.. limits.Where(limit => limit.IsUnconditional)];

    /// <summary>Infinite when no limit has this unit.</summary>
    public double Lowest(LimitUnit unit) =>
        limits.Where(limit => limit.Unit == unit).Min(limit => (double?)limit.Rate) ?? double.PositiveInfinity;

    /// <summary>Among limits of the same kind, the narrowest prefix wins. On a tie, the last limit wins.</summary>
    public RateLimit[] For(Prefix target) =>
        _areAlikeEverywhere && target.IsHost ? _ofAnyHost ??= Find(target) : Find(target);

    /// <summary>
    /// The limits for a flood. The per-host limits also apply to a flood that is spread over a prefix.
    /// </summary>
    public RateLimit[] ForFloodAt(Prefix target) =>
        target.IsHost ? For(target) : [.. For(target), .. For(Prefix.Host(target.First))];

    private RateLimit[] Find(Prefix target)
    {
        var applicable =
            from each in _limits
            let around = each.Within?.NarrowestAround(target.First)
            where each.Limit.IsPerNetwork
                ? each.Limit.Within?.Contains(target) == true
                : target.IsHost && (each.Within is null || around is not null)
            orderby around?.Length ?? -1
            group each.Limit by (each.Limit.Unit, each.Limit.Protocol, each.Limit.IsUnconditional) into alike
            select alike.Last();
        return [.. applicable];
    }
}
