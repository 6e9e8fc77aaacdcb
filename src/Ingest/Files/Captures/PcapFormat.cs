using System.Diagnostics.CodeAnalysis;

namespace Anomaly.Ingest;

/// <summary>A pcap or pcapng capture, of routers' exports or of ordinary packets.</summary>
internal sealed class PcapFormat(FlowWriter output, ReadOptions options) : IInputFormat
{
    private readonly ExportCaptureDecoder _exports = new(output, options);
    private readonly PacketCaptureDecoder _packets = new(output, options);

    public string Name => "pcap or pcapng, of packets or of flow exports";

    public bool Recognises(InputContent content) =>
        PcapReader.Recognises(content.Head) || PcapngBlockReader.Recognises(content.Head);

    public bool TryRead(InputContent content, [NotNullWhen(false)] out string? rejection)
    {
        rejection = PcapReader.Recognises(content.Head) ? ReadPcap(content) : ReadPcapng(content);
        return rejection is null;
    }

    private string? ReadPcap(InputContent content) => PcapReader.TryOpen(content.Stream) switch
    {
        null => "the capture ends inside its header",
        { LinkType: var type } when !Enum.IsDefined(type) => PacketCaptureDecoder.UnsupportedLinkMessage(type),
        var capture => ReadFrames(capture, content),
    };

    private string? ReadPcapng(InputContent content)
    {
        var capture = new PcapngReader(content.Stream);
        var rejection = ReadFrames(capture, content);
        if (capture.UntimedFrames > 0)
        {
            output.Problems.Warn(
                FileProblem.UncertainCapture,
                $"{content.Name}: {capture.UntimedFrames} packets have no time; "
                + "each was given that of the packet before it, or 1970");
        }

        return rejection;
    }

    private string? ReadFrames(IFrameReader reader, InputContent content)
    {
        using var capture = new PeekableFrameReader(reader);
        var classifier = new CaptureClassifier();
        while (capture.TryPeek(out var frame, out var bytes))
        {
            classifier.Add(bytes, frame.LinkType);
        }

        output.Problems.BeginPackets(content.Name);
        var rejection = classifier.IsExportCapture ? ReadExports(capture) : _packets.Read(capture, content.Name);
        if (capture.Damage is { } damage)
        {
            content.ReportDamage(damage);
        }

        return rejection;
    }

    private string? ReadExports(PeekableFrameReader capture)
    {
        _exports.BeginCapture();
        while (capture.TryRead(out var frame, out var bytes))
        {
            output.Problems.Position = frame.Number;
            _exports.Read(bytes, frame.LinkType, frame.Time / TimeSpan.MillisecondsPerSecond);
        }

        return _exports.RejectionReason;
    }
}
