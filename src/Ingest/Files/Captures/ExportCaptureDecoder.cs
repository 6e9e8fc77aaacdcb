using System.Buffers.Binary;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>
/// Finds the export datagrams in captured frames and decodes them, on any port and in any capture format.
/// </summary>
internal sealed class ExportCaptureDecoder
{
    private const int UdpHeaderLength = 8;
    private const long MaxSecondsBetweenRotations = 5 * 60;

    // Frames from several queues of a network card are not quite in order.
    private const long MaxSecondsOfOverlap = 1;

    private readonly InputProblemLog _problems;
    private readonly ExportDecoder _decoder;
    private readonly DatagramReassembler _fragments;
    private long? _latestTime;
    private bool _isFirstFrame;
    private bool _sawExport;
    private bool _sawTruncatedExport;

    public ExportCaptureDecoder(FlowWriter output, ReadOptions options)
    {
        _problems = output.Problems;
        _decoder = new ExportDecoder(output, options);
        _fragments = new DatagramReassembler(output.Problems);
        output.Exporters.Closing += _fragments.DiscardAll;
    }

    /// <summary>Why the current capture is rejected; null if it had exports, or no frames at all.</summary>
    public string? RejectionReason => (_sawExport || _isFirstFrame, _sawTruncatedExport) switch
    {
        (true, _) => null,
        (false, true) => "the exports in the capture are cut short; capture whole packets (tcpdump -s 0)",
        (false, false) => "the capture holds no NetFlow v5, NetFlow v9, IPFIX or sFlow exports",
    };

    public void BeginCapture() => (_isFirstFrame, _sawExport, _sawTruncatedExport) = (true, false, false);

    /// <param name="time">Seconds since 1970.</param>
    public void Read(ReadOnlySpan<byte> frame, LinkType linkType, long time)
    {
        // Templates stay valid across rotated captures, but would misread an unrelated one.
        if (_isFirstFrame && time - _latestTime is not (>= -MaxSecondsOfOverlap and <= MaxSecondsBetweenRotations))
        {
            _fragments.DiscardAll();
            _decoder.ForgetExporters();
        }

        _isFirstFrame = false;
        _latestTime = time;
        if (!IpPacket.TryRead(LinkLayer.IpPacketOf(frame, linkType), out var packet)
            || packet.Protocol != IpProtocol.Udp)
        {
            _problems.Skip(SkipReason.NotAnExport, "not a UDP datagram");
        }
        else if (!packet.IsFragment)
        {
            ReadDatagram(packet.Source, packet.Payload, time);
        }
        else if (_fragments.TryComplete(packet, time, out var datagram))
        {
            ReadDatagram(packet.Source, datagram, time);
        }
    }

    private void ReadDatagram(Address sender, ReadOnlySpan<byte> udp, long time)
    {
        var length = udp.Length < UdpHeaderLength ? int.MaxValue : BinaryPrimitives.ReadUInt16BigEndian(udp[4..]);
        if (length > udp.Length)
        {
            _sawTruncatedExport |= udp.Length > UdpHeaderLength && ExportDecoder.Recognises(udp[UdpHeaderLength..]);
            _problems.Skip(SkipReason.TruncatedPacket, "only a part of the datagram was captured");
            return;
        }

        var senderPort = BinaryPrimitives.ReadUInt16BigEndian(udp);
        var payload = udp[UdpHeaderLength..Math.Max(length, UdpHeaderLength)];
        _sawExport |= _decoder.Decode(
            payload, new ExportSender(sender, senderPort), time * TimeSpan.MillisecondsPerSecond);
    }
}
