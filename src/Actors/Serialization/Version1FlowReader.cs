using System.Buffers.Binary;
using Anomaly.Core;
using Anomaly.Detectors.Summaries;
using MessagePack;

namespace Anomaly.Actors.Serialization;

/// <summary>Reads sampled flows from version 1 snapshots, which stored the raw memory layout of that version.</summary>
internal static class Version1FlowReader
{
    private const int RecordBytes = 152;

    public static SampledFlow[] Read(ReadOnlySpan<byte> block)
    {
        if (block.Length % RecordBytes != 0)
        {
            throw new MessagePackSerializationException("a block of flows is cut short");
        }

        var flows = new SampledFlow[block.Length / RecordBytes];
        for (var row = 0; row < flows.Length; row++)
        {
            var record = block.Slice(row * RecordBytes, RecordBytes);
            flows[row] = new SampledFlow(FlowOf(record), TallyOf(record[104..]), opens: record[146] != 0);
        }

        return flows;
    }

    private static Flow FlowOf(ReadOnlySpan<byte> record) => new()
    {
        Start = BinaryPrimitives.ReadInt64LittleEndian(record),
        End = BinaryPrimitives.ReadInt64LittleEndian(record[8..]),
        Source = AddressOf(record[16..]),
        Destination = AddressOf(record[32..]),
        Exporter = AddressOf(record[48..]),
        Packets = BinaryPrimitives.ReadInt64LittleEndian(record[64..]),
        Bytes = BinaryPrimitives.ReadInt64LittleEndian(record[72..]),
        SourceAs = BinaryPrimitives.ReadUInt32LittleEndian(record[80..]),
        DestinationAs = BinaryPrimitives.ReadUInt32LittleEndian(record[84..]),
        Sampling = BinaryPrimitives.ReadUInt32LittleEndian(record[88..]),
        SourcePort = BinaryPrimitives.ReadUInt16LittleEndian(record[92..]),
        DestinationPort = BinaryPrimitives.ReadUInt16LittleEndian(record[94..]),
        Protocol = record[96],
        TcpFlags = (TcpControl)record[97],
        Traits = (FlowTraits)record[98],
    };

    private static Address AddressOf(ReadOnlySpan<byte> bytes) =>
        new(BinaryPrimitives.ReadUInt64LittleEndian(bytes), BinaryPrimitives.ReadUInt64LittleEndian(bytes[8..]));

    private static Tally TallyOf(ReadOnlySpan<byte> bytes) => new(
        BinaryPrimitives.ReadDoubleLittleEndian(bytes),
        BinaryPrimitives.ReadDoubleLittleEndian(bytes[8..]),
        BinaryPrimitives.ReadDoubleLittleEndian(bytes[16..]),
        BinaryPrimitives.ReadDoubleLittleEndian(bytes[24..]),
        BinaryPrimitives.ReadDoubleLittleEndian(bytes[32..]));
}
