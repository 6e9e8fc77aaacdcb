using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Reads an sFlow flow sample, whose records all describe the same packet.</summary>
internal static class SflowSampleReader
{
    private const uint SampledHeader = 1;
    private const uint SampledIpv4 = 3;
    private const uint SampledIpv6 = 4;
    private const uint ExtendedGateway = 1003;

    /// <param name="isExpanded">Whether the source and the interfaces take two words each.</param>
    /// <param name="fixedRate">A sampling rate that replaces the sample's own.</param>
    public static SflowSampleKind Read(ReadOnlySpan<byte> bytes, bool isExpanded, uint? fixedRate, ref Flow flow)
    {
        var sample = new XdrReader(bytes);
        sample.SkipWords(isExpanded ? 3u : 2u); // sequence number and source
        var rate = sample.ReadWord();
        sample.SkipWords(isExpanded ? 6u : 4u); // pool, drops and interfaces
        flow.Sampling = fixedRate ?? Math.Max(1, rate);

        var content = SflowSampleKind.OtherPacket;
        for (var count = sample.ReadWord(); count > 0 && !sample.HasFailed; count--)
        {
            var format = sample.ReadWord();
            var record = new XdrReader(sample.ReadOpaque());
            if (format == SampledHeader)
            {
                var header = ReadHeader(ref record, ref flow);
                content = content == SflowSampleKind.IpPacket ? content : header;
            }
            else if (format is SampledIpv4 or SampledIpv6 && content != SflowSampleKind.IpPacket)
            {
                ReadDecodedHeader(ref record, format == SampledIpv6, ref flow);
                content = SflowSampleKind.IpPacket;
            }
            else if (format == ExtendedGateway)
            {
                SflowGatewayReader.Read(record, ref flow);
            }

            if (record.HasFailed)
            {
                return SflowSampleKind.Malformed;
            }
        }

        return sample.HasFailed ? SflowSampleKind.Malformed : content;
    }

    private static SflowSampleKind ReadHeader(ref XdrReader record, ref Flow flow)
    {
        var protocol = record.ReadWord();
        var frameLength = record.ReadWord();
        var stripped = record.ReadWord();
        var header = record.ReadOpaque();
        if (LinkTypeOf(protocol) is not { } linkType)
        {
            return SflowSampleKind.UnknownLink;
        }

        var wireLength = int.CreateSaturating((long)frameLength - stripped);
        var isIp = SampledPacket.TryRead(header, linkType, wireLength, ref flow);
        return isIp ? SflowSampleKind.IpPacket : SflowSampleKind.OtherPacket;
    }

    private static LinkType? LinkTypeOf(uint headerProtocol) => headerProtocol switch
    {
        1 => LinkType.Ethernet,
        7 => LinkType.Ppp,
        11 => LinkType.RawIpv4,
        12 => LinkType.RawIpv6,
        13 => LinkType.Mpls,
        14 => LinkType.PppHdlc,
        _ => null,
    };

    private static void ReadDecodedHeader(ref XdrReader record, bool isIpv6, ref Flow flow)
    {
        flow.SetCounts(packets: 1, bytes: record.ReadWord());
        flow.Protocol = (byte)record.ReadWord();
        flow.Source = isIpv6 ? record.ReadIpv6() : record.ReadIpv4();
        flow.Destination = isIpv6 ? record.ReadIpv6() : record.ReadIpv4();
        flow.SourcePort = (ushort)record.ReadWord();
        flow.DestinationPort = (ushort)record.ReadWord();
        var flags = (TcpControl)(byte)record.ReadWord();
        flow.TcpFlags = flow.Protocol == IpProtocol.Tcp ? flags : TcpControl.None;
        if (IpProtocol.IsIcmp(flow.Protocol))
        {
            flow.DestinationPort = IcmpPort.FromPorts(flow.SourcePort, flow.DestinationPort);
            flow.SourcePort = 0;
        }
    }
}
