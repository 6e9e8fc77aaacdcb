using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>
/// Every case that a detector should find, with random sizes, vectors and address families. Each array holds events
/// that happen together, timed from the start of the first.
/// </summary>
internal sealed class AnomalyCaseCatalog(uint sampling, Prng random)
{
    private const double Ipv6Share = 0.25;
    private const double SpoofedPacketsPerMinute = 36_000;

    private static readonly ScanProbe[] SweepProbes = Enum.GetValues<ScanProbe>();
    private static readonly ScanProbe[] PortProbes = [.. SweepProbes.Except([ScanProbe.Icmp])];
    private static readonly ScanProbe[] CommonProbes = [ScanProbe.Syn, ScanProbe.Syn, ScanProbe.Connect, ScanProbe.Udp];

    // At the same record rate, a lower sampling interval means a smaller link, so a flood is a larger share of it.
    private readonly double _floodScale = Math.Max(1, PortableMath.Pow(1000.0 / sampling, 1.0 / 3));

    public TimeSpan Minutes(int min, int max) => TimeSpan.FromSeconds(random.Between(60 * min, 60 * max));

    public IEnumerable<AnomalySpec[]> Floods()
    {
        foreach (var vector in FloodVectorSets.All)
        {
            yield return [Flood($"{WireName.Of(vector)}-flood", [vector])];
        }

        yield return [Flood("single-source-flood", FloodVectorSets.Direct) with { SingleSource = true }];
        yield return [ManySmallFlows()];
        yield return [HugeFlows("few-huge-flows", random.Between(10, 30))];
        yield return [HugeFlows("one-huge-flow", flows: 1) with { SingleSource = true }];
        yield return [Carpet("carpet-24", 24)];
        yield return [Carpet("carpet-22", 22)];
        yield return [Carpet("carpet-ipv6", 48) with { Ipv6 = true }];
        yield return [Flood("busy-host-flood") with { Aim = FloodAim.BusyServer }];
        yield return [Flood("pulse-wave") with { Shape = FloodShape.Pulsed, When = Pulses(random.Between(5, 10)) }];
        yield return [Flood("slow-ramp") with { Shape = FloodShape.Ramped, When = Lasting(30, 50) }];
        yield return [Flood("one-minute-burst") with { When = Lasting(1, 1) }];
        yield return [Flood("two-percent-flood") with { Share = 0.02, When = Lasting(6, 10) }];
        yield return [Flood("two-at-once"), Flood("two-at-once") with { When = new(Minutes(0, 1), Minutes(3, 6)) }];
        yield return [Outgoing("outgoing-flood")];
        yield return [Outgoing("outgoing-single-source-flood") with { SingleSource = true }];
    }

    public IEnumerable<AnomalySpec[]> Scans()
    {
        foreach (var probe in PortProbes)
        {
            yield return [PortScan($"{WireName.Of(probe)}-port-scan", [probe])];
        }

        foreach (var probe in SweepProbes)
        {
            yield return [NetworkScan($"{WireName.Of(probe)}-network-scan", [probe])];
        }

        yield return [PortScan("outgoing-port-scan", CommonProbes) with { Direction = Direction.Outgoing }];
        yield return [NetworkScan("outgoing-network-scan", CommonProbes) with { Direction = Direction.Outgoing }];
        yield return [Slow(PortScan("slow-port-scan", CommonProbes))];
        yield return [Slow(NetworkScan("slow-network-scan", CommonProbes))];
    }

    public IEnumerable<AnomalySpec[]> Surges() =>
    [
        [Named("flash-crowd", new FlashCrowdSpec(Lasting(12, 20), random.Uniform(0.1, 0.4)))],
        [Named("heavy-transfer", new HeavyFlowSpec(Lasting(5, 12), random.Uniform(0.3, 1)))],
    ];

    /// <summary>Some traffic always remains, because a total outage looks the same as silent exporters.</summary>
    public IEnumerable<AnomalySpec[]> Outages() =>
    [
        [Named("partial-outage", new OutageSpec(Lasting(5, 12), random.Uniform(0.5, 0.75)))],
        [Named("severe-outage", new OutageSpec(Lasting(5, 12), random.Uniform(0.85, 0.97)))],
    ];

    public AnomalySpec DuringWarmUp() => Flood("warm-up-flood") with { When = new(Minutes(0, 10), Minutes(3, 6)) };

    /// <summary>A scan of 3 to 6 probes a minute, counted after sampling.</summary>
    public AnomalySpec AllDayScan(Timing when) =>
        NetworkScan("all-day-scan", CommonProbes) with { When = when, RecordsPerMinute = random.Uniform(3, 6) };

    private static Timing Pulses(int count) => new(TimeSpan.Zero, TimeSpan.FromSeconds((120 * (count - 1)) + 40));

    private Timing Lasting(int min, int max) => new(TimeSpan.Zero, Minutes(min, max));

    private T Named<T>(string name, T spec)
        where T : AnomalySpec => spec with { Case = name, Ipv6 = random.NextBool(Ipv6Share) };

    private FloodSpec Flood(string name, IReadOnlyList<FloodVector>? vectors = null)
    {
        var share = _floodScale * random.LogUniform(0.04, 0.4);
        return Named(name, new FloodSpec(random.Pick(vectors ?? FloodVectorSets.All), Lasting(3, 6), share));
    }

    /// <summary>A new spoofed source for each packet, however many records that makes.</summary>
    private FloodSpec ManySmallFlows() => Flood("many-small-flows", [FloodVector.Syn, FloodVector.UdpRandomPorts]) with
    {
        RecordsPerMinute = Math.Max(SpoofedPacketsPerMinute / sampling, random.LogUniform(1000, 4000)),
    };

    private FloodSpec HugeFlows(string name, int flows) =>
        Flood(name, [FloodVector.Udp]) with { HugeFlows = flows, Share = random.Uniform(0.3, 1.5) };

    private FloodSpec Carpet(string name, int length) =>
        Flood(name) with { Aim = FloodAim.Carpet, CarpetLength = length, Ipv6 = false };

    private FloodSpec Outgoing(string name) =>
        Flood(name, FloodVectorSets.Direct) with { Direction = Direction.Outgoing };

    private PortScanSpec PortScan(string name, ScanProbe[] probes) =>
        Named(name, new PortScanSpec(random.Pick(probes), Lasting(2, 5), random.LogUniform(0.03, 0.15)));

    private NetworkScanSpec NetworkScan(string name, ScanProbe[] probes) =>
        Named(name, new NetworkScanSpec(random.Pick(probes), Lasting(2, 5), random.LogUniform(0.03, 0.15)));

    private AnomalySpec Slow(AnomalySpec scan) =>
        scan with { When = Lasting(60, 60), Share = random.Uniform(0.004, 0.009) };
}
