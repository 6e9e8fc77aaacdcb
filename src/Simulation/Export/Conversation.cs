using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>Both directions of an exchange. One that gets no answer has a response of no packets.</summary>
internal readonly record struct Conversation(PacketTrain Request, PacketTrain Response = default)
{
    private const int TcpAckSize = 58;
    private const int UdpAckSize = 80;

    /// <summary>A complete TCP connection. It needs at least ten packets.</summary>
    public static Conversation Tcp(Endpoint client, Endpoint server, in Transfer transfer)
    {
        var (request, response) = Split(client, server, IpProtocol.Tcp, transfer, TcpAckSize);
        return new Conversation(
            Connected(request, TcpControl.Syn),
            Connected(response, TcpControl.Syn | TcpControl.Ack));
    }

    /// <summary>An acknowledged transfer over UDP, such as QUIC or uTP, or a query and its answer.</summary>
    public static Conversation Udp(Endpoint client, Endpoint server, in Transfer transfer) =>
        Split(client, server, IpProtocol.Udp, transfer, UdpAckSize);

    /// <summary>The same exchange from a later port of the client.</summary>
    public Conversation FromLaterPort(int offset)
    {
        var client = Request.From with { Port = (ushort)(Request.From.Port + offset) };
        return new Conversation(Request with { From = client }, Response with { To = client });
    }

    private static Conversation Split(
        Endpoint client, Endpoint server, byte protocol, in Transfer transfer, int ackSize)
    {
        // A receiver acknowledges every second packet.
        var acks = Math.Max(1, transfer.Packets / 3);
        var data = transfer.Packets - acks;
        var request = new PacketTrain(client, server, protocol, transfer.Start, transfer.Duration)
        {
            Packets = transfer.IsUpload ? data : acks,
            PacketSize = transfer.IsUpload ? transfer.PacketSize : ackSize + (int)(transfer.RequestBytes / acks),
        };
        var response = transfer.IsUpload
            ? ResponsePackets.Reverse(request, acks, ackSize)
            : ResponsePackets.Reverse(request, data, transfer.PacketSize);
        return new Conversation(request, response);
    }

    private static PacketTrain Connected(in PacketTrain train, TcpControl opening) => train with
    {
        Opening = opening,
        Flags = TcpControl.Ack,
        Closing = TcpControl.Fin | TcpControl.Ack,
        PushShare = Math.Max(0.15, 1.0 / (train.Packets - 2)),
    };
}
