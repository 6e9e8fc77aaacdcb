namespace Anomaly.Core;

/// <summary>One technique of a flood. Ports and rates are null where they vary or are unknown.</summary>
public sealed record AttackVector
{
    /// <summary>Such as "syn-flood" or "ntp-amplification".</summary>
    public required string Name { get; init; }

    public byte? Protocol { get; init; }

    public ushort? SourcePort { get; init; }

    public ushort? TargetPort { get; init; }

    public long? PeakPps { get; init; }

    public long? PeakBps { get; init; }

    public required DateTimeOffset Start { get; init; }

    /// <summary>The time of the vector's latest activity.</summary>
    public required DateTimeOffset End { get; init; }
}
