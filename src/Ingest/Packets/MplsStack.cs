using System.Buffers.Binary;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Finds the IP packet under MPLS labels, which do not say whether IP or an Ethernet frame follows.</summary>
internal static class MplsStack
{
    private const int LabelLength = 4;
    private const int ControlWordLength = 4;
    private const int MaxPseudowires = 3;

    /// <param name="pseudowires">How many pseudowires enclose the labels.</param>
    public static ReadOnlySpan<byte> IpPacketOf(ReadOnlySpan<byte> labels, int pseudowires)
    {
        var payload = Pop(labels);
        if (payload.Length < ControlWordLength || pseudowires == MaxPseudowires || IsSurelyIp(payload))
        {
            return payload;
        }

        // A control word begins with four zero bits (RFC 4385), but so do many MAC addresses.
        if (payload[0] >> 4 == 0)
        {
            var afterControlWord = LinkLayer.InEthernet(payload[ControlWordLength..], pseudowires + 1);
            if (IpPacket.TryRead(afterControlWord, out _))
            {
                return afterControlWord;
            }
        }

        var inFrame = LinkLayer.InEthernet(payload, pseudowires + 1);
        if (IpPacket.TryRead(inFrame, out _))
        {
            return inFrame;
        }

        return IsLikelyIp(payload) ? payload : default;
    }

    private static ReadOnlySpan<byte> Pop(ReadOnlySpan<byte> labels)
    {
        for (var end = LabelLength; end <= labels.Length; end += LabelLength)
        {
            var isBottom = (labels[end - 2] & 1) != 0;
            if (isBottom)
            {
                return labels[end..];
            }
        }

        return default;
    }

    // The version alone would also match MAC addresses that begin with 4 or 6.
    private static bool IsSurelyIp(ReadOnlySpan<byte> payload) => (payload[0] >> 4) switch
    {
        4 => HasValidChecksum(payload),
        6 => payload.Length > 24 && BeginsIpv6Address(payload[8]) && BeginsIpv6Address(payload[24]),
        _ => false,
    };

    // Anonymised captures have wrong checksums and odd addresses.
    private static bool IsLikelyIp(ReadOnlySpan<byte> payload) =>
        payload is [0x45, ..]
            or [>= 0x60 and <= 0x6F, _, _, _, _, _, IpProtocol.Tcp or IpProtocol.Udp or IpProtocol.IcmpV6, ..];

    private static bool BeginsIpv6Address(byte first) => first is (>= 0x20 and <= 0x3F) or 0x5F or >= 0xFC;

    private static bool HasValidChecksum(ReadOnlySpan<byte> packet)
    {
        var headerLength = (packet[0] & 0x0F) * 4;
        if (headerLength < IpPacket.V4HeaderLength || headerLength > packet.Length)
        {
            return false;
        }

        var sum = 0;
        for (var offset = 0; offset < headerLength; offset += 2)
        {
            sum += BinaryPrimitives.ReadUInt16BigEndian(packet[offset..]);
        }

        return sum % ushort.MaxValue == 0;
    }
}
