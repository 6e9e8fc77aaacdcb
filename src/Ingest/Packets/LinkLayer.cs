using System.Buffers.Binary;

namespace Anomaly.Ingest;

/// <summary>Finds the outermost IP packet in a frame.</summary>
internal static class LinkLayer
{
    private const ushort Ipv4 = 0x0800;
    private const ushort Ipv6 = 0x86DD;
    private const ushort Vlan = 0x8100;
    private const ushort ProviderVlan = 0x88A8;
    private const ushort LegacyProviderVlan = 0x9100;
    private const ushort MplsUnicast = 0x8847;
    private const ushort MplsMulticast = 0x8848;
    private const ushort PppoeSession = 0x8864;
    private const int VlanTagLength = 4;
    private const int LoopbackHeaderLength = 4;
    private const int PppoeHeaderLength = 6;

    /// <summary>Empty when the frame carries something else.</summary>
    public static ReadOnlySpan<byte> IpPacketOf(ReadOnlySpan<byte> frame, LinkType linkType) => linkType switch
    {
        LinkType.Ethernet => InEthernet(frame, pseudowires: 0),
        LinkType.LinuxCooked => Unwrap(frame, etherTypeOffset: 14, headerLength: 16, pseudowires: 0),
        LinkType.LinuxCookedV2 => Unwrap(frame, etherTypeOffset: 0, headerLength: 20, pseudowires: 0),
        LinkType.BsdLoopback or LinkType.OpenBsdLoopback => frame[Math.Min(LoopbackHeaderLength, frame.Length)..],
        LinkType.RawIp or LinkType.LegacyRawIp or LinkType.RawIpv4 or LinkType.RawIpv6 => frame,
        LinkType.Ppp or LinkType.PppHdlc => InPpp(frame, pseudowires: 0),
        LinkType.CiscoHdlc => Unwrap(frame, etherTypeOffset: 2, headerLength: 4, pseudowires: 0),
        LinkType.Mpls => MplsStack.IpPacketOf(frame, pseudowires: 0),
        _ => default,
    };

    /// <param name="pseudowires">How many pseudowires enclose the frame.</param>
    public static ReadOnlySpan<byte> InEthernet(ReadOnlySpan<byte> frame, int pseudowires) =>
        Unwrap(frame, etherTypeOffset: 12, headerLength: 14, pseudowires);

    private static ReadOnlySpan<byte> Unwrap(
        ReadOnlySpan<byte> frame, int etherTypeOffset, int headerLength, int pseudowires)
    {
        if (frame.Length < headerLength)
        {
            return default;
        }

        var etherType = BinaryPrimitives.ReadUInt16BigEndian(frame[etherTypeOffset..]);
        var payload = frame[headerLength..];
        while (etherType is Vlan or ProviderVlan or LegacyProviderVlan && payload.Length >= VlanTagLength)
        {
            etherType = BinaryPrimitives.ReadUInt16BigEndian(payload[2..]);
            payload = payload[VlanTagLength..];
        }

        return etherType switch
        {
            Ipv4 or Ipv6 => payload,
            MplsUnicast or MplsMulticast => MplsStack.IpPacketOf(payload, pseudowires),
            PppoeSession when payload.Length > PppoeHeaderLength => InPpp(payload[PppoeHeaderLength..], pseudowires),
            _ => default,
        };
    }

    // The address and control bytes are optional, and so is a leading zero of the protocol number.
    private static ReadOnlySpan<byte> InPpp(ReadOnlySpan<byte> frame, int pseudowires)
    {
        const byte PppIpv4 = 0x21;
        const byte PppIpv6 = 0x57;
        return (frame is [0xFF, 0x03, ..] ? frame[2..] : frame) switch
        {
            [0, PppIpv4 or PppIpv6, .. var packet] => packet,
            [PppIpv4 or PppIpv6, .. var packet] => packet,
            [0x02, 0x81 or 0x83, .. var labels] => MplsStack.IpPacketOf(labels, pseudowires),
            _ => default,
        };
    }
}
