namespace Anomaly.Core;

/// <summary>Amounts for a second.</summary>
public sealed record Rates(double Bits, double Packets, double Flows);

/// <param name="Name">An address, or a port such as "udp/53".</param>
public sealed record Talker(string Name, Rates Rates);

/// <summary>One closed bin of a partition, for charts.</summary>
/// <param name="Start">In milliseconds since 1970.</param>
/// <param name="Usual">Null until a few bins are known.</param>
/// <param name="IsComplete">False when input is missing from the bin.</param>
public sealed record BinReport(string Partition, long Start, long End, Rates Total, Rates? Usual, bool IsComplete)
{
    /// <summary>How far from <see cref="Usual"/> nearly all usual bins lie at most.</summary>
    public Rates? Margin { get; init; }

    public IReadOnlyList<Talker> TopSources { get; init; } = [];

    public IReadOnlyList<Talker> TopTargets { get; init; } = [];

    public IReadOnlyList<Talker> TopPorts { get; init; } = [];
}
