using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MessagePack;
using MessagePack.Formatters;

namespace Anomaly.Actors.Serialization;

/// <summary>Writes an array of plain structs as one block of their little-endian memory. Never stored.</summary>
internal sealed class RawArrayFormatter<T> : IMessagePackFormatter<T[]>
    where T : unmanaged
{
    public void Serialize(ref MessagePackWriter writer, T[] value, MessagePackSerializerOptions options) =>
        writer.Write(MemoryMarshal.AsBytes(value.AsSpan()));

    public T[] Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
    {
        if (reader.ReadBytes() is not { } block || block.Length % Unsafe.SizeOf<T>() != 0)
        {
            throw new MessagePackSerializationException("a block of values is missing or cut short");
        }

        var items = new T[block.Length / Unsafe.SizeOf<T>()];
        block.CopyTo(MemoryMarshal.AsBytes(items.AsSpan()));
        return items;
    }
}
