using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>What a host sends back for the packets that it gets.</summary>
internal static class ResponsePackets
{
    public const int BareTcpSize = 40;

    private const int SynAckSize = 44;
    private const int UnreachableSize = 72;
    private const long Delay = 2;

    public static PacketTrain SynAck(in PacketTrain request, long packets) =>
        Reverse(request, packets, SynAckSize) with { Flags = TcpControl.Syn | TcpControl.Ack };

    /// <summary>A reset acknowledges the offending segment unless that carried an ACK itself (RFC 9293).</summary>
    public static PacketTrain Reset(in PacketTrain request, long packets)
    {
        var flags = request.Flags.HasFlag(TcpControl.Ack) ? TcpControl.Rst : TcpControl.Rst | TcpControl.Ack;
        return Reverse(request, packets, BareTcpSize) with { Flags = flags };
    }

    public static PacketTrain EchoReply(in PacketTrain request, long packets) =>
        IcmpPackets.AsEchoReply(Reverse(request, packets, request.PacketSize));

    public static PacketTrain PortUnreachable(in PacketTrain request) =>
        IcmpPackets.AsPortUnreachable(Reverse(request, packets: 1, UnreachableSize));

    public static PacketTrain Reverse(in PacketTrain request, long packets, int packetSize) =>
        new(request.To, request.From, request.Protocol, request.Start + Delay, request.Duration)
        {
            Packets = packets,
            PacketSize = packetSize,
        };
}
