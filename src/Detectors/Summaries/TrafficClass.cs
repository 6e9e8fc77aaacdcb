using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Detectors.Summaries;

/// <summary>
/// The traffic class of a flow, decided from that flow alone. Baselines are kept per class, so a flood stands out even
/// at a host whose ordinary traffic is far larger.
/// </summary>
internal enum TrafficClass : byte
{
    /// <summary>TCP that carries data or whose flags are unknown, and QUIC from a server.</summary>
    Session,
    Syn,
    SynAck,
    Rst,

    /// <summary>Small TCP packets with nothing but ACK.</summary>
    Ack,

    /// <summary>TCP flags that no stack sends, such as FIN without ACK.</summary>
    OddFlags,

    /// <summary>UDP from a service that attackers use as an amplifier.</summary>
    Reflected,
    Udp,

    /// <summary>UDP without ports, which is how exporters show the later fragments of a datagram.</summary>
    Fragment,
    Icmp,
    OtherProtocol,
}

internal static class TrafficClasses
{
    private const int LargestBareAck = 100;

    // Every record is classified several times, and a lookup table is faster than an unpredictable branch.
    private static readonly TrafficClass[] ByFlags = [.. Enumerable.Range(0, byte.MaxValue + 1).Select(OfFlags)];
    private static readonly TrafficClass[] ByUdpSourcePort =
        [.. Enumerable.Range(0, ushort.MaxValue + 1).Select(OfUdpSourcePort)];

    public static IReadOnlyList<TrafficClass> All { get; } = Enum.GetValues<TrafficClass>();

    /// <summary>Whether this is the traffic of ordinary connections, which is most of any link.</summary>
    public static bool IsSession(this TrafficClass trafficClass) =>
        trafficClass is TrafficClass.Session or TrafficClass.Ack;

    /// <summary>The name that is shown to operators.</summary>
    public static string Describe(this TrafficClass trafficClass) => trafficClass switch
    {
        TrafficClass.Session => "TCP or QUIC data",
        TrafficClass.Syn => "SYNs",
        TrafficClass.SynAck => "SYN-ACKs",
        TrafficClass.Rst => "resets",
        TrafficClass.Ack => "bare ACKs",
        TrafficClass.OddFlags => "TCP with impossible flags",
        TrafficClass.Reflected => "UDP from amplifiers' ports",
        TrafficClass.Udp => "UDP",
        TrafficClass.Fragment => "fragments",
        TrafficClass.Icmp => "ICMP",
        _ => "other protocols",
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TrafficClass Of(in Flow flow) => flow.Protocol switch
    {
        IpProtocol.Tcp =>
            ByFlags[(int)flow.TcpFlags] is var trafficClass && (trafficClass != TrafficClass.Ack || IsBare(flow))
                ? trafficClass
                : TrafficClass.Session,
        IpProtocol.Udp =>
            (flow.SourcePort | flow.DestinationPort) == 0 ? TrafficClass.Fragment : ByUdpSourcePort[flow.SourcePort],
        IpProtocol.Icmp or IpProtocol.IcmpV6 => TrafficClass.Icmp,
        _ => TrafficClass.OtherProtocol,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsBare(in Flow flow) => flow.Bytes > 0 && flow.Bytes <= LargestBareAck * flow.Packets;

    private static TrafficClass OfFlags(int bits) => ((TcpControl)bits & ~(TcpControl.Ece | TcpControl.Cwr)) switch
    {
        TcpControl.None => TrafficClass.Session,
        TcpControl.Syn or (TcpControl.Syn | TcpControl.Rst) => TrafficClass.Syn,
        TcpControl.Syn | TcpControl.Ack => TrafficClass.SynAck,
        TcpControl.Rst or (TcpControl.Rst | TcpControl.Ack) => TrafficClass.Rst,
        TcpControl.Ack => TrafficClass.Ack,
        var flags => flags.HasFlag(TcpControl.Ack) ? TrafficClass.Session : TrafficClass.OddFlags,
    };

    private static TrafficClass OfUdpSourcePort(int port) =>
        port == KnownPorts.Https
            ? TrafficClass.Session
            : KnownPorts.AmplifierAt((ushort)port) is null ? TrafficClass.Udp : TrafficClass.Reflected;
}
