using System.Collections;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Classifies a capture as one of flow exports or one of ordinary packets.</summary>
/// <remarks>
/// A capture taken at a collector may hold much other traffic, but between few hosts. In a capture of a flood, packets
/// that look like exports are a tiny share, or there are very many sources. So a capture holds exports if it has at
/// most 50 packets and 4 host pairs per well-formed export. Datagrams that only begin like exports need stronger
/// evidence: at most 4 packets per export, and 64 host pairs in all.
/// </remarks>
internal sealed class CaptureClassifier
{
    private const int UdpHeaderLength = 8;
    private const int MaxPacketsPerExport = 50;
    private const int MaxHostPairsPerExport = 4;
    private const int MaxPacketsPerPossibleExport = 4;
    private const int MaxHostPairsForPossibleExports = 64;

    // Host pairs are counted by hash, so collisions lower a very large count slightly.
    private readonly BitArray _seenHostPairs = new(4 * PeekableFrameReader.MaxFrames);
    private int _hostPairs;
    private int _packets;
    private int _exports;

    // These only begin like exports: they are truncated, fragmented, malformed or another protocol.
    private int _possibleExports;

    public bool IsExportCapture => HasEnoughExports || HasEnoughPossibleExports;

    private bool HasEnoughExports =>
        _exports > 0 && _packets <= _exports * MaxPacketsPerExport && _hostPairs <= _exports * MaxHostPairsPerExport;

    private bool HasEnoughPossibleExports =>
        _possibleExports > 0
        && _packets <= (_exports + _possibleExports) * MaxPacketsPerPossibleExport
        && _hostPairs <= MaxHostPairsForPossibleExports;

    public static bool IsExport(ReadOnlySpan<byte> frame, LinkType linkType) =>
        IpPacket.TryRead(LinkLayer.IpPacketOf(frame, linkType), out var packet)
        && ExportDecoder.IsWellFormed(DatagramOf(packet));

    public void Add(ReadOnlySpan<byte> frame, LinkType linkType)
    {
        if (!IpPacket.TryRead(LinkLayer.IpPacketOf(frame, linkType), out var packet) || packet.Fragment.IsLater)
        {
            return;
        }

        _packets++;
        AddHostPair(packet.Source, packet.Destination);
        var datagram = DatagramOf(packet);
        if (ExportDecoder.IsWellFormed(datagram))
        {
            _exports++;
        }
        else if (ExportDecoder.Recognises(datagram))
        {
            _possibleExports++;
        }
    }

    private static ReadOnlySpan<byte> DatagramOf(in IpPacket packet) =>
        packet is { Protocol: IpProtocol.Udp, Fragment.IsLater: false, Payload.Length: > UdpHeaderLength }
            ? packet.Payload[UdpHeaderLength..]
            : default;

    private void AddHostPair(Address one, Address other)
    {
        var eitherWay = one.Hash() + other.Hash();
        var slot = (int)(eitherWay % (ulong)_seenHostPairs.Length);
        _hostPairs += _seenHostPairs[slot] ? 0 : 1;
        _seenHostPairs[slot] = true;
    }
}
