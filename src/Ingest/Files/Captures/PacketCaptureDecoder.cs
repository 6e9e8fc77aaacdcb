using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Turns captures of ordinary packets into flows.</summary>
internal sealed class PacketCaptureDecoder(FlowWriter output, ReadOptions options)
{
    private readonly FlowAssembler _flows = new(output, options.Sampling ?? 1, FlowAssembler.DefaultCapacity);

    /// <summary>Returns why the capture is rejected, or null.</summary>
    public string? Read(IFrameReader capture, string name)
    {
        var problems = output.Problems;
        LinkType? unsupported = null;
        var anySupported = false;
        var exports = 0L;
        while (capture.TryRead(out var frame, out var bytes))
        {
            problems.Position = frame.Number;
            if (PacketHeaders.TryRead(bytes, frame.LinkType, frame.WireLength, options.Endpoints, out var headers))
            {
                anySupported = true;
                exports +=
                    headers.Protocol == IpProtocol.Udp && CaptureClassifier.IsExport(bytes, frame.LinkType) ? 1 : 0;
                _flows.Add(headers, frame.Time);
            }
            else if (Enum.IsDefined(frame.LinkType))
            {
                anySupported = true;
                SkipWithoutIpHeader(frame, bytes);
            }
            else
            {
                unsupported ??= frame.LinkType;
                problems.Skip(SkipReason.UnsupportedLinkType, "its interface's link type is not supported");
            }
        }

        _flows.Flush();
        if (exports > 0)
        {
            problems.Warn(
                FileProblem.UncertainCapture,
                $"{name}: read as ordinary packets, though {exports} of them look like flow exports; "
                + "to decode those, filter the capture by their port");
        }

        return anySupported || unsupported is null ? null : UnsupportedLinkMessage(unsupported.Value);
    }

    public static string UnsupportedLinkMessage(LinkType unsupported) =>
        $"the capture's link type {unsupported} is not supported";

    private void SkipWithoutIpHeader(in FrameInfo frame, ReadOnlySpan<byte> bytes)
    {
        if (LinkLayer.IpPacketOf(bytes, frame.LinkType).IsEmpty)
        {
            output.Problems.SkipSilently(SkipReason.NotIp);
        }
        else
        {
            output.Problems.Skip(SkipReason.BadIpHeader, "the IP header is cut short or invalid");
        }
    }
}
