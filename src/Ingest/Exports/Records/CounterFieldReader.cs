using System.Runtime.CompilerServices;
using Anomaly.Core;
using static Anomaly.Ingest.InformationElement;

namespace Anomaly.Ingest;

/// <summary>
/// Reads the packets and bytes of one direction. Total counters repeat earlier records, so they are used only when
/// there are no delta counters. Post counters often repeat the normal ones, so they are used only when those are zero.
/// </summary>
internal readonly struct CounterFieldReader
{
    private readonly RecordField _packets;
    private readonly RecordField _bytes;
    private readonly RecordField _postPackets;
    private readonly RecordField _postBytes;

    private CounterFieldReader(
        RecordField packets, RecordField bytes, RecordField postPackets = default, RecordField postBytes = default)
    {
        (_packets, _bytes, _postPackets, _postBytes) = (packets, bytes, postPackets, postBytes);
        Traits = (packets.Exists ? FlowTraits.HasPackets : FlowTraits.None)
            | (bytes.Exists ? FlowTraits.HasBytes : FlowTraits.None);
    }

    public FlowTraits Traits { get; }

    public static CounterFieldReader Forward(RecordLayout layout) => new(
        layout.Find(PacketDeltaCount, InitiatorPackets, PostPacketDeltaCount, PacketTotalCount),
        layout.Find(OctetDeltaCount, InitiatorOctets, PostOctetDeltaCount, OctetTotalCount),
        layout.Find(PostPacketDeltaCount),
        layout.Find(PostOctetDeltaCount));

    public static CounterFieldReader Reverse(RecordLayout layout) => new(
        layout.Find(PacketDeltaCount.Reversed(), ResponderPackets, PacketTotalCount.Reversed()),
        layout.Find(OctetDeltaCount.Reversed(), ResponderOctets, OctetTotalCount.Reversed()));

    /// <summary>Sets the counts, multiplied by the flow's sampling rate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(DataRecord record, ref Flow flow)
    {
        var packets = record[_packets];
        var bytes = record[_bytes];
        if ((packets | bytes) == 0)
        {
            packets = record[_postPackets];
            bytes = record[_postBytes];
        }

        flow.Packets = SamplingScaler.Multiply(packets, flow.Sampling);
        flow.Bytes = SamplingScaler.Multiply(bytes, flow.Sampling);
    }
}
