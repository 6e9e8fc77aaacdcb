using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>One source probes the ports of one host, and starts over when it has tried them all.</summary>
public sealed record PortScanSpec(ScanProbe Probe, Timing When, double Share) : AnomalySpec(When, Share)
{
    public Direction Direction { get; init; } = Direction.Incoming;

    public Address? Source { get; init; }

    public Address? Target { get; init; }

    internal override IAnomaly Plan(AnomalyBuildInputs context, Prng random) => new PortScan(this, context, random);
}
