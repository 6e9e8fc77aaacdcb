namespace Anomaly.Core;

/// <summary>Bits, packets and flows per second.</summary>
public sealed record Rates(double Bits, double Packets, double Flows);

/// <summary>One entry of a top-talkers list.</summary>
/// <param name="Name">An address, or a port such as "udp/53".</param>
public sealed record Talker(string Name, Rates Rates);

/// <summary>One closed bin of a partition, for charts.</summary>
/// <param name="Start">In milliseconds since 1970.</param>
/// <param name="Usual">The baseline; null until a few bins are known.</param>
/// <param name="IsComplete">False when input is missing from the bin.</param>
public sealed record BinReport(string Partition, long Start, long End, Rates Total, Rates? Usual, bool IsComplete)
{
    /// <summary>The distance from the baseline (<see cref="Usual"/>) within which nearly all normal bins lie.</summary>
    public Rates? Margin { get; init; }

    public IReadOnlyList<Talker> TopSources { get; init; } = [];

    public IReadOnlyList<Talker> TopTargets { get; init; } = [];

    public IReadOnlyList<Talker> TopPorts { get; init; } = [];
}
