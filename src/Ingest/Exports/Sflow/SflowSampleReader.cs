using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Reads an sFlow flow sample, whose records all describe the same packet.</summary>
internal sealed class SflowSampleReader(EndpointResolver? endpoints, ExporterWarnings warnings)
{
    private const uint SampledHeader = 1;
    private const uint SampledIpv4 = 3;
    private const uint SampledIpv6 = 4;
    private const uint ExtendedGateway = 1003;

    /// <param name="isExpanded">Whether the source and the interfaces take two words each.</param>
    /// <param name="fixedRate">A sampling rate that replaces the sample's own.</param>
    public SflowSampleKind Read(ReadOnlySpan<byte> bytes, bool isExpanded, uint? fixedRate, ref Flow flow)
    {
        var sample = new XdrReader(bytes);
        sample.SkipWords(isExpanded ? 3u : 2u); // sequence number and source
        var rate = sample.ReadWord();
        sample.SkipWords(isExpanded ? 6u : 4u); // pool, drops and interfaces
        var stated = rate == 0 ? AppliedRate.Missing : AppliedRate.Stated(rate);
        (fixedRate is null ? stated : new AppliedRate(fixedRate.Value)).ApplyTo(ref flow, warnings);

        var decoded = default(XdrReader);
        uint? decodedFormat = null;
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
            else if (format is SampledIpv4 or SampledIpv6 && decodedFormat is null)
            {
                decoded = record;
                decodedFormat = format;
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

        if (decodedFormat is not null && content != SflowSampleKind.IpPacket)
        {
            ReadDecodedHeader(ref decoded, decodedFormat == SampledIpv6, ref flow);
            content = decoded.HasFailed ? SflowSampleKind.Malformed : SflowSampleKind.IpPacket;
        }
        else if (decodedFormat is not null)
        {
            CompleteCutHeader(decoded, decodedFormat == SampledIpv6, ref flow);
        }

        return sample.HasFailed ? SflowSampleKind.Malformed : content;
    }

    /// <summary>Some switches cut the header before the ports or flags, and give those in the decoded record.</summary>
    private static void CompleteCutHeader(XdrReader record, bool isIpv6, ref Flow flow)
    {
        var decoded = flow;
        ReadDecodedHeader(ref record, isIpv6, ref decoded);
        var isSamePacket =
            (decoded.Source, decoded.Destination, decoded.Protocol) == (flow.Source, flow.Destination, flow.Protocol);
        if (record.HasFailed || !isSamePacket)
        {
            return;
        }

        flow.TcpFlags = flow.TcpFlags == TcpControl.None ? decoded.TcpFlags : flow.TcpFlags;
        if (flow.SourcePort == 0 && flow.DestinationPort == 0)
        {
            (flow.SourcePort, flow.DestinationPort) = (decoded.SourcePort, decoded.DestinationPort);
        }
    }

    private SflowSampleKind ReadHeader(ref XdrReader record, ref Flow flow)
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
        var isIp = SampledPacket.TryRead(header, linkType, wireLength, endpoints, ref flow);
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
