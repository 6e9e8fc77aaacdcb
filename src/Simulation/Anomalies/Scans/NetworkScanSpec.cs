using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>One source probes one port of many hosts: the own network, or the internet if it is outgoing.</summary>
public sealed record NetworkScanSpec(ScanProbe Probe, Timing When, double Share) : AnomalySpec(When, Share)
{
    public Direction Direction { get; init; } = Direction.Incoming;

    public Address? Source { get; init; }

    /// <summary>The prefix to sweep instead.</summary>
    public Prefix? Target { get; init; }

    public ushort? Port { get; init; }

    internal override IAnomaly Plan(AnomalyBuildInputs context, Prng random) => new NetworkScan(this, context, random);
}
