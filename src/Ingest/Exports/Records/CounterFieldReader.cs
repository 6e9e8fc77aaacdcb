using System.Runtime.CompilerServices;
using Anomaly.Core;
using static Anomaly.Ingest.InformationElement;

namespace Anomaly.Ingest;

/// <summary>
/// Reads the packets and bytes of one direction. Total counters repeat earlier records, so they are used only when
/// there are no delta counters. Post counters often repeat the normal ones, and layer-2 counters include the link
/// header, so both are used only when the normal ones are absent or zero.
/// </summary>
internal readonly struct CounterFieldReader
{
    private readonly RecordField _packets;
    private readonly RecordField _bytes;
    private readonly RecordField _postPackets;
    private readonly RecordField _postBytes;
    private readonly RecordField _layer2Bytes;

    private CounterFieldReader(RecordLayout layout, bool isReverse)
    {
        var deltaPackets = isReverse
            ? layout.Find(PacketDeltaCount.Reversed(), ResponderPackets)
            : layout.Find(PacketDeltaCount, InitiatorPackets, PostPacketDeltaCount, Layer2FrameDeltaCount);
        var deltaBytes = isReverse
            ? layout.Find(OctetDeltaCount.Reversed(), ResponderOctets, Layer2OctetDeltaCount.Reversed())
            : layout.Find(
                OctetDeltaCount, InitiatorOctets, PostOctetDeltaCount,
                Layer2OctetDeltaCount, PostLayer2OctetDeltaCount);
        var totalPackets = isReverse
            ? layout.Find(PacketTotalCount.Reversed())
            : layout.Find(PacketTotalCount, PostPacketTotalCount);
        var totalBytes = isReverse
            ? layout.Find(OctetTotalCount.Reversed(), Layer2OctetTotalCount.Reversed())
            : layout.Find(OctetTotalCount, PostOctetTotalCount, Layer2OctetTotalCount);

        HasTotalPackets = !deltaPackets.Exists && totalPackets.Exists;
        HasTotalBytes = !deltaBytes.Exists && totalBytes.Exists;
        _packets = HasTotalPackets ? totalPackets : deltaPackets;
        _bytes = HasTotalBytes ? totalBytes : deltaBytes;
        if (!isReverse)
        {
            _postPackets = layout.Find(PostPacketDeltaCount);
            _postBytes = layout.Find(PostOctetDeltaCount);
            _layer2Bytes = layout.Find(Layer2OctetDeltaCount);
        }

        Traits = (_packets.Exists ? FlowTraits.HasPackets : FlowTraits.None)
            | (_bytes.Exists ? FlowTraits.HasBytes : FlowTraits.None);
    }

    public FlowTraits Traits { get; }

    public bool HasTotalPackets { get; }

    public bool HasTotalBytes { get; }

    /// <summary>Whether the byte counter has 32 bits.</summary>
    public bool HasShortBytes => _bytes.Mask == uint.MaxValue;

    public static CounterFieldReader Forward(RecordLayout layout) => new(layout, isReverse: false);

    public static CounterFieldReader Reverse(RecordLayout layout) => new(layout, isReverse: true);

    /// <summary>Sets the counts, multiplied by the flow's sampling rate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(DataRecord record, ref Flow flow)
    {
        var packets = record[_packets];
        var bytes = record[_bytes];
        if (bytes == 0)
        {
            (packets, bytes) =
                packets == 0 ? (record[_postPackets], record[_postBytes]) : (packets, record[_layer2Bytes]);
        }

        flow.Packets = SamplingScaler.Multiply(packets, flow.Sampling);
        flow.Bytes = SamplingScaler.Multiply(bytes, flow.Sampling);
    }
}
