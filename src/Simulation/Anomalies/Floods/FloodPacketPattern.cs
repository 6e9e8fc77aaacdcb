using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>What the packets of one flood look like.</summary>
internal sealed record FloodPacketPattern(byte Protocol, int MinSize, int MaxSize)
{
    private static readonly ushort[] UdpServices = [53, 80, 443, 3074, 27015];

    public TcpControl Flags { get; init; }

    /// <summary>Null for a random port in each flow.</summary>
    public ushort? SourcePort { get; init; }

    /// <summary>Null for a random port in each flow.</summary>
    public ushort? TargetPort { get; init; }

    /// <summary>The share of the flows that are later fragments of large datagrams, and so have no ports.</summary>
    public double FragmentShare { get; init; }

    /// <summary>True when the packets come from real servers that answer spoofed requests.</summary>
    public bool IsReflected => SourcePort is not null;

    public bool IsAmplified => IsReflected && Protocol == IpProtocol.Udp;

    public bool HasPorts => Protocol != IpProtocol.Icmp && FragmentShare < 1;

    public static FloodPacketPattern Draw(FloodVector vector, Prng random)
    {
        var webPort = (ushort)(random.NextBool(0.6) ? 443 : 80);
        var payloadSize = random.Between(64, 1400);
        return vector switch
        {
            FloodVector.Syn => Tcp(TcpControl.Syn, random.Pick([40, 44, 52, 60])) with { TargetPort = webPort },
            FloodVector.Ack => Tcp(TcpControl.Ack, random.Pick([40, 52])) with { TargetPort = webPort },
            FloodVector.Rst => Tcp(TcpControl.Rst, 40) with { TargetPort = webPort },
            FloodVector.SynAckReflection => Tcp(TcpControl.Syn | TcpControl.Ack, 44) with { SourcePort = webPort },
            FloodVector.Udp => new(IpProtocol.Udp, payloadSize, payloadSize) { TargetPort = random.Pick(UdpServices) },
            FloodVector.UdpRandomPorts => new(IpProtocol.Udp, payloadSize, payloadSize + 100),
            FloodVector.Icmp => new(IpProtocol.Icmp, payloadSize, payloadSize),
            FloodVector.Fragments => new(IpProtocol.Udp, 1200, 1500) { FragmentShare = 1 },
            FloodVector.DnsAmplification => Amplified(53, 1200, 1500) with { FragmentShare = 0.35 },
            FloodVector.NtpAmplification => Amplified(123, 468, 468),
            FloodVector.SsdpAmplification => Amplified(1900, 290, 390),
            FloodVector.MemcachedAmplification => Amplified(11211, 1428, 1428),
            FloodVector.CldapAmplification => Amplified(389, 1400, 1500) with { FragmentShare = 0.35 },
            FloodVector.SnmpAmplification => Amplified(161, 900, 1500) with { FragmentShare = 0.15 },
            FloodVector.ChargenAmplification => Amplified(19, 600, 1500) with { FragmentShare = 0.25 },
            FloodVector.UnknownAmplification => Amplified((ushort)random.Between(12_000, 65_000), 600, 1400),
            _ => throw new ArgumentOutOfRangeException(nameof(vector)),
        };
    }

    public PacketTrain PacketsOf(Address source, Address target, Period period, long packets, Prng random)
    {
        var isFragment = random.NextBool(FragmentShare);
        var from = new Endpoint(source, isFragment ? default : PortOrRandom(SourcePort, random));
        var to = new Endpoint(target, isFragment ? default : PortOrRandom(TargetPort, random));
        var train = new PacketTrain(from, to, Protocol, period.Start, period.Length)
        {
            Packets = packets,
            PacketSize = random.Between(MinSize, MaxSize),
            Flags = Flags,
        };
        return Protocol == IpProtocol.Icmp ? IcmpPackets.AsEchoRequest(train) : train;
    }

    private static ushort PortOrRandom(ushort? port, Prng random) =>
        port ?? (ushort)random.Between(1024, ushort.MaxValue);

    private static FloodPacketPattern Tcp(TcpControl flags, int size) =>
        new(IpProtocol.Tcp, size, size) { Flags = flags };

    private static FloodPacketPattern Amplified(ushort service, int minSize, int maxSize) =>
        new(IpProtocol.Udp, minSize, maxSize) { SourcePort = service };
}
