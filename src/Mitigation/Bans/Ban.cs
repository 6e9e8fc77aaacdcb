using Anomaly.Core;
using Anomaly.Mitigation.Rules;

namespace Anomaly.Mitigation.Bans;

/// <summary>The decision to mitigate for one of the operator's hosts or prefixes, automatic or manual.</summary>
internal sealed record Ban
{
    public const string ByDetection = "detection";

    /// <summary>Prevents an attack that keeps changing from using up all the allowed rules.</summary>
    private const int MaxMatches = 4;

    public required Prefix Prefix { get; init; }

    public Direction Direction { get; init; }

    /// <summary>Null for a manual ban.</summary>
    public string? IncidentId { get; init; }

    public required IReadOnlyList<TrafficMatch> Matches { get; init; }

    public required DateTimeOffset Since { get; init; }

    /// <summary>Null for a ban that lasts until it is lifted by hand.</summary>
    public DateTimeOffset? Until { get; init; }

    public required string By { get; init; }

    public required string Reason { get; init; }

    public long Pps { get; init; }

    /// <summary>The text that the notify script gets on its standard input.</summary>
    public string Report { get; init; } = "";

    public string Id => $"{Prefix} {IncidentId ?? "manual"}";

    /// <summary>Adds matches for an attack that has changed. The earlier ones stay, as it may return to them.</summary>
    public Ban AlsoMatching(IEnumerable<TrafficMatch> matches) =>
        this with { Matches = [.. Matches.Union(matches).TakeLast(MaxMatches)] };
}
