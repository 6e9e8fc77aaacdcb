using System.Buffers.Binary;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>The flow fields of a frame's IP packet. Fields that were not captured are zero.</summary>
internal readonly record struct PacketHeaders
{
    private const byte Dccp = 33;
    private const byte Sctp = 132;
    private const byte UdpLite = 136;
    private const int TcpFlagsOffset = 13;

    public Address Source { get; private init; }

    public Address Destination { get; private init; }

    public byte Protocol { get; private init; }

    /// <summary>Zero for ICMP and for later fragments.</summary>
    public ushort SourcePort { get; private init; }

    /// <summary>Type × 256 + code for ICMP; zero for later fragments.</summary>
    public ushort DestinationPort { get; private init; }

    public TcpControl TcpFlags { get; private init; }

    /// <summary>From the IP header; if it gives no length, the length of all that follows the link headers.</summary>
    public int IpLength { get; private init; }

    public IpFragment Fragment { get; private init; }

    /// <summary>False when the frame, which may be cut short, shows no IP header.</summary>
    public static bool TryRead(ReadOnlySpan<byte> frame, LinkType linkType, out PacketHeaders headers) =>
        TryRead(frame, linkType, frame.Length, endpoints: null, out headers);

    /// <param name="wireLength">The length of the frame before it was cut short.</param>
    /// <param name="endpoints">Decides whether to look inside a tunnel. Null to read the outermost packet.</param>
    public static bool TryRead(
        ReadOnlySpan<byte> frame,
        LinkType linkType,
        int wireLength,
        EndpointResolver? endpoints,
        out PacketHeaders headers)
    {
        var bytes = LinkLayer.IpPacketOf(frame, linkType);
        if (!IpPacket.TryRead(bytes, out var packet))
        {
            headers = default;
            return false;
        }

        if (endpoints is not null)
        {
            packet = TunnelDecapsulator.Decapsulate(packet, endpoints);
        }

        var transport = packet.Fragment.IsLater ? default : packet.Payload;
        var (sourcePort, destinationPort) = PortsOf(packet.Protocol, transport);
        var hasFlags = packet.Protocol == IpProtocol.Tcp && transport.Length > TcpFlagsOffset;
        var uncaptured = Math.Max(wireLength, frame.Length) - frame.Length;
        headers = new PacketHeaders
        {
            Source = packet.Source,
            Destination = packet.Destination,
            Protocol = packet.Protocol,
            SourcePort = sourcePort,
            DestinationPort = destinationPort,
            TcpFlags = hasFlags ? (TcpControl)transport[TcpFlagsOffset] : TcpControl.None,
            IpLength = packet.Length > 0 ? packet.Length : bytes.Length + uncaptured,
            Fragment = packet.Fragment,
        };
        return true;
    }

    private static (ushort Source, ushort Destination) PortsOf(byte protocol, ReadOnlySpan<byte> transport) =>
        protocol switch
        {
            IpProtocol.Tcp or IpProtocol.Udp or Dccp or Sctp or UdpLite when transport.Length >= 4 =>
                (BinaryPrimitives.ReadUInt16BigEndian(transport), BinaryPrimitives.ReadUInt16BigEndian(transport[2..])),
            IpProtocol.Icmp or IpProtocol.IcmpV6 when transport.Length >= 2 =>
                (0, IcmpPort.Of(transport[0], transport[1])),
            _ => default,
        };
}
