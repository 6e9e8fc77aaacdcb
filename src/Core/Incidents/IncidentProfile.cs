namespace Anomaly.Core;

/// <summary>One entry of a traffic breakdown: a value and its share.</summary>
/// <param name="Name">An address, a network, a port such as "udp/53", or a range of sizes.</param>
/// <param name="Share">The share of the packets, from 0 to 1.</param>
public sealed record Portion(string Name, double Share);

/// <summary>An incident's traffic in one bin.</summary>
/// <param name="Time">The start of the bin, in milliseconds since 1970.</param>
public sealed record RatePoint(long Time, double Bps, double Pps);

/// <summary>The breakdown of an incident's traffic at its peak. Each list is sorted by share, largest first.</summary>
public sealed record IncidentProfile
{
    public IReadOnlyList<Portion> Sources { get; init; } = [];

    public IReadOnlyList<Portion> SourceNetworks { get; init; } = [];

    public IReadOnlyList<Portion> SourcePorts { get; init; } = [];

    public IReadOnlyList<Portion> TargetPorts { get; init; } = [];

    public IReadOnlyList<Portion> PacketSizes { get; init; } = [];

    public IReadOnlyList<Flow> SampleFlows { get; init; } = [];

    /// <summary>The latest bins of the whole incident, oldest first.</summary>
    public IReadOnlyList<RatePoint> Timeline { get; init; } = [];
}
