namespace Anomaly.Core;

/// <summary>
/// One event, merged from all bins and methods that detected it. Counts and rates are null when the input has none.
/// </summary>
public sealed record Incident
{
    /// <summary>Derived from how the incident began, so the same input gives the same id.</summary>
    public required string Id { get; init; }

    public required IncidentState State { get; init; }

    public required DateTimeOffset Start { get; init; }

    /// <summary>The time of the latest activity.</summary>
    public required DateTimeOffset End { get; init; }

    /// <summary>The event time at which there was enough evidence.</summary>
    public required DateTimeOffset Detected { get; init; }

    public required string Partition { get; init; }

    public required Severity Severity { get; init; }

    public required IncidentKind Kind { get; init; }

    /// <summary>The technique, such as "syn-flood" or "ntp-amplification".</summary>
    public string? Vector { get; init; }

    /// <summary>
    /// Every technique of a flood, strongest first; null for other kinds, and where they are unknown.
    /// </summary>
    public IReadOnlyList<AttackVector>? Vectors { get; init; }

    /// <summary>Null for "many".</summary>
    public Prefix? Source { get; init; }

    /// <summary>Null for "many".</summary>
    public Prefix? Target { get; init; }

    /// <summary>Null unless the operator's networks are known and hold the source or the target.</summary>
    public Direction? Direction { get; init; }

    public byte? Protocol { get; init; }

    public ushort? SourcePort { get; init; }

    public ushort? TargetPort { get; init; }

    /// <summary>Flow records as exported, not multiplied by the sampling rate.</summary>
    public long Flows { get; init; }

    public long? Packets { get; init; }

    public long? Bytes { get; init; }

    public long? PeakBps { get; init; }

    public long? PeakPps { get; init; }

    public long? UsualBps { get; init; }

    /// <summary>Each method's strongest vote for this incident.</summary>
    public IReadOnlyList<Vote> Votes { get; init; } = [];

    /// <summary>
    /// The reason why the incident may be harmless; null if there is none. An incident with a doubt is never critical.
    /// </summary>
    public string? Doubt { get; init; }

    public required string Summary { get; init; }

    /// <summary>Null for an incident that has no flows of its own.</summary>
    public IncidentProfile? Profile { get; init; }

    /// <summary>
    /// False when the incident is based on untrusted flows (<see cref="FlowTraits.Unvouched"/>). Such an incident never
    /// causes a ban.
    /// </summary>
    public bool IsVouched { get; init; }
}
