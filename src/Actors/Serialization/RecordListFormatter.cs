using System.Runtime.InteropServices;
using Anomaly.Detectors.Summaries;
using MessagePack;
using MessagePack.Formatters;

namespace Anomaly.Actors.Serialization;

/// <summary>
/// Writes a group's records as blocks of their memory. They travel between nodes, and are never stored.
/// </summary>
internal sealed class RecordListFormatter : IMessagePackFormatter<PooledRecordList>
{
    private readonly RawArrayFormatter<GroupRecord> _blocks = new();

    public void Serialize(ref MessagePackWriter writer, PooledRecordList value, MessagePackSerializerOptions options)
    {
        writer.WriteArrayHeader(value.Chunks);
        for (var chunk = 0; chunk < value.Chunks; chunk++)
        {
            writer.Write(MemoryMarshal.AsBytes(value.Chunk(chunk)));
        }
    }

    public PooledRecordList Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
    {
        var records = new PooledRecordList();
        for (var blocks = reader.ReadArrayHeader(); blocks > 0; blocks--)
        {
            foreach (ref readonly var record in _blocks.Deserialize(ref reader, options).AsSpan())
            {
                records.Add() = record;
            }
        }

        return records;
    }
}
