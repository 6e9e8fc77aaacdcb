using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>Attacks on single customers, at rates that do not depend on the size of the link.</summary>
/// <remarks>
/// Several events run at once, so each has its own addresses. Otherwise one event's incident would also match another
/// event. The seed sets the order, the lengths and the hosts, and varies each rate by up to 20%.
/// </remarks>
internal sealed class BackboneAttackPicker
{
    private const int SlotSeconds = 105;

    private static readonly TimeSpan QuietStart = TimeSpan.FromMinutes(35);

    private readonly Prng _random;
    private readonly SimulatedAddresses _addresses;
    private readonly Queue<int> _freeSubnets;

    public BackboneAttackPicker(LinkOptions link)
    {
        _random = new Prng(link.Seed).Fork("backbone events");
        _addresses = new HostPopulation(link).Addresses;
        int[] subnets = [.. Enumerable.Range(8, 40)];
        _freeSubnets = new Queue<int>(_random.ShuffleForever(subnets).Take(subnets.Length));
    }

    /// <summary>In the order of time. All have ended after 78 minutes.</summary>
    public IReadOnlyList<AnomalySpec> Draw()
    {
        var cases = Cases();
        return [.. _random.ShuffleForever(cases).Take(cases.Length).Select((each, slot) =>
        {
            var at = QuietStart + TimeSpan.FromSeconds((slot * SlotSeconds) + _random.Below(60));
            return each.Spec with { Case = each.Name, When = each.Spec.When with { At = at } };
        })];
    }

    private (string Name, AnomalySpec Spec)[] Cases() =>
    [
        ("dns-amplification", Flood(FloodVector.DnsAmplification, 350_000, Host())),
        ("ntp-amplification", Flood(FloodVector.NtpAmplification, 60_000, Host())),
        ("small-amplification", Flood(FloodVector.CldapAmplification, 4000, Host())),
        ("large-syn-flood", Flood(FloodVector.Syn, 1_300_000, Host()) with { When = Seconds(150) }),
        ("small-syn-flood", Flood(FloodVector.Syn, 5000, Host())),
        ("busy-host-flood", Flood(FloodVector.Syn, 25_000, target: null) with { Aim = FloodAim.BusyServer }),
        ("udp-flood", Flood(FloodVector.Udp, 90_000, Host()) with { HugeFlows = _random.Between(80, 250) }),
        ("icmp-flood", Flood(FloodVector.Icmp, 12_000, Host())),
        ("ack-flood", Flood(FloodVector.Ack, 45_000, Host())),
        ("carpet-22", Flood(FloodVector.SsdpAmplification, 120_000, Block(48, 22))),
        ("carpet-24", Flood(FloodVector.SynAckReflection, 30_000, Block(_random.Between(56, 63), 24))),
        ("carpet-ipv6", Flood(FloodVector.UdpRandomPorts, 50_000, target: null) with
        {
            Aim = FloodAim.Carpet,
            CarpetLength = 48,
            Ipv6 = true,
        }),
        ("multi-vector-flood", new MultiVectorFloodSpec(Seconds(360), Host(),
        [
            (FloodVector.MemcachedAmplification, About(150_000)),
            (FloodVector.Syn, About(40_000)),
            (FloodVector.Icmp, About(8000)),
        ])),
        ("short-flood", Flood(FloodVector.UdpRandomPorts, 250_000, Host()) with
        {
            When = Seconds(_random.Between(4, 9)),
        }),
        ("dns-query-flood", Sized(new DnsQueryFloodSpec(Minutes(), _addresses.NameServer(0, ipv6: false)), 35_000)),
        ("outgoing-flood", Flood(FloodVector.Udp, 70_000, target: null) with
        {
            Direction = Direction.Outgoing,
            Source = Host().First,
        }),
        ("port-scan", Sized(new PortScanSpec(ScanProbe.Syn, Minutes(), Share: 1) { Target = Host().First }, 3000)),
        ("network-scan", Sized(NetworkScan() with { Target = Block(96, 19) }, 4000)),
        ("outgoing-scan", Sized(NetworkScan() with { Direction = Direction.Outgoing, Source = Host().First }, 2500)),
        ("distributed-scan", Sized(DistributedScan(), 6000)),
        ("prefix-outage", new OutageSpec(Seconds(420), Share: 1) { Target = Block(_random.Pick([72, 80]), 21) }),
    ];

    private static Timing Seconds(int length) => new(TimeSpan.Zero, TimeSpan.FromSeconds(length));

    private Timing Minutes() => Seconds(_random.Between(3 * 60, 7 * 60));

    private double About(double rate) => rate * _random.Uniform(0.8, 1.2);

    private AnomalySpec Sized(AnomalySpec spec, double rate) => spec with { PacketsPerSecond = About(rate) };

    private FloodSpec Flood(FloodVector vector, double rate, Prefix? target) =>
        new(vector, Minutes(), Share: 1) { PacketsPerSecond = About(rate), Target = target };

    private NetworkScanSpec NetworkScan() => new(ScanProbe.Syn, Minutes(), Share: 1);

    private DistributedScanSpec DistributedScan() =>
        new(Minutes(), Block(128, 17), _random.Pick<ushort>([23, 7547, 8291, 37215]), _random.Between(300, 700));

    private Prefix Host() =>
        Prefix.Host(_addresses.Own((ushort)((_freeSubnets.Dequeue() << 8) | _random.Between(1, 254)), ipv6: false));

    private Prefix Block(int subnet, int length) => new(_addresses.Own((ushort)(subnet << 8), ipv6: false), length);
}
