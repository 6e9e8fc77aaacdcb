using System.Buffers.Binary;
using System.Numerics;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Finds the packet inside GRE (RFC 2784, RFC 2890), IP-in-IP and VXLAN (RFC 7348).</summary>
internal static class TunnelDecapsulator
{
    private const int MaxDepth = 3;
    private const byte Ipv4InIp = 4;
    private const byte Ipv6InIp = 41;
    private const byte Gre = 47;

    private const int GreWord = 4;

    /// <summary>The checksum, key and sequence number bits. Each adds one word to the header.</summary>
    private const int GreOptionBits = 0xB000;

    private const int GreRoutingAndVersionBits = 0x4007;

    private const ushort VxlanPort = 4789;
    private const ushort LinuxVxlanPort = 8472;
    private const int UdpHeaderLength = 8;
    private const int VxlanHeaderLength = 8;
    private const byte VxlanHasNetworkId = 0x08;

    /// <summary>The innermost packet that the resolver prefers, or else the given one.</summary>
    public static IpPacket Decapsulate(IpPacket packet, EndpointResolver endpoints)
    {
        var chosen = packet;
        for (var depth = 0; depth < MaxDepth && IpPacket.TryRead(InnerBytesOf(packet), out var inner); depth++)
        {
            if (endpoints.PrefersInner(chosen.Source, chosen.Destination, inner.Source, inner.Destination))
            {
                chosen = inner;
            }

            packet = inner;
        }

        return chosen;
    }

    private static ReadOnlySpan<byte> InnerBytesOf(IpPacket packet) => packet.Protocol switch
    {
        _ when packet.Fragment.IsLater => default,
        Ipv4InIp or Ipv6InIp => packet.Payload,
        Gre => InsideGre(packet.Payload),
        IpProtocol.Udp => InsideVxlan(packet.Payload),
        _ => default,
    };

    private static ReadOnlySpan<byte> InsideGre(ReadOnlySpan<byte> header)
    {
        if (header.Length < GreWord)
        {
            return default;
        }

        var flags = BinaryPrimitives.ReadUInt16BigEndian(header);
        var length = GreWord * (1 + BitOperations.PopCount((uint)(flags & GreOptionBits)));
        LinkType? content = BinaryPrimitives.ReadUInt16BigEndian(header[2..]) switch
        {
            0x0800 or 0x86DD => LinkType.RawIp,
            0x6558 => LinkType.Ethernet,
            0x8847 => LinkType.Mpls,
            _ => null,
        };
        return content is null || (flags & GreRoutingAndVersionBits) != 0 || length > header.Length
            ? default
            : LinkLayer.IpPacketOf(header[length..], content.Value);
    }

    private static ReadOnlySpan<byte> InsideVxlan(ReadOnlySpan<byte> udp)
    {
        var isVxlan = udp.Length > UdpHeaderLength + VxlanHeaderLength
            && BinaryPrimitives.ReadUInt16BigEndian(udp[2..]) is VxlanPort or LinuxVxlanPort
            && (udp[UdpHeaderLength] & VxlanHasNetworkId) != 0;
        return isVxlan
            ? LinkLayer.IpPacketOf(udp[(UdpHeaderLength + VxlanHeaderLength)..], LinkType.Ethernet)
            : default;
    }
}
