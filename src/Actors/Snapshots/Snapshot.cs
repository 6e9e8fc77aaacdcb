using System.Buffers;
using System.IO.Hashing;
using System.Text;
using Anomaly.Actors.Serialization;
using Anomaly.Detectors.Snapshots;
using MessagePack;

namespace Anomaly.Actors.Snapshots;

/// <summary>All or part of a partition's trained state: named values, each as compressed MessagePack.</summary>
public sealed record Snapshot(Dictionary<string, byte[]> Values)
{
    /// <summary>The format version. A new name or member needs no new version; a changed meaning does.</summary>
    private const int Version = 2;

    private const int LongestHeader = 5;

    /// <summary>Each value is compressed separately, so that no whole model is ever in memory twice.</summary>
    private static readonly MessagePackSerializerOptions Compressed =
        MessagePackSetup.Options.WithCompression(MessagePackCompression.Lz4BlockArray);

    private static ReadOnlySpan<byte> Magic => "anomaly models\n"u8;

    /// <exception cref="InvalidDataException">Says why the bytes are not a readable snapshot.</exception>
    public static Snapshot FromBytes(ReadOnlyMemory<byte> bytes)
    {
        if (!bytes.Span.StartsWith(Magic) || bytes.Length < Magic.Length + 1 + sizeof(uint))
        {
            throw new InvalidDataException("it is not a model snapshot");
        }

        if (bytes.Span[Magic.Length] is var version and not (1 or Version))
        {
            throw new InvalidDataException($"it has version {version}, and this program reads versions 1 to {Version}");
        }

        var body = bytes[(Magic.Length + 1)..^sizeof(uint)];
        return Crc32.Hash(body.Span).AsSpan().SequenceEqual(bytes.Span[^sizeof(uint)..])
            ? new Snapshot(MessagePackSerializer.Deserialize<Dictionary<string, byte[]>>(body))
            : throw new InvalidDataException("its checksum is wrong");
    }

    public ReadOnlyMemory<byte> ToBytes()
    {
        // Allocate the full size at once, because a growing buffer would leave several large copies behind.
        var size = Values.Sum(each => Encoding.UTF8.GetByteCount(each.Key) + each.Value.Length + (2 * LongestHeader));
        var bytes = new ArrayBufferWriter<byte>(Magic.Length + 1 + LongestHeader + size + sizeof(uint));
        bytes.Write<byte>([.. Magic, Version]);
        MessagePackSerializer.Serialize(bytes, Values);
        bytes.Write(Crc32.Hash(bytes.WrittenSpan[(Magic.Length + 1)..]));
        return bytes.WrittenMemory;
    }

    internal static Snapshot Of(string name, IPersistent model)
    {
        var snapshot = new Snapshot([]);
        model.Persist(new Archive(snapshot.Values, $"{name}/", isLoading: false));
        return snapshot;
    }

    /// <summary>Of two values with the same name, the first is kept.</summary>
    internal static Snapshot Union(IEnumerable<Snapshot?> parts) =>
        new(parts.SelectMany(part => part?.Values ?? []).DistinctBy(value => value.Key).ToDictionary());

    /// <exception cref="InvalidDataException">The values that were loaded do not fit the models.</exception>
    internal static void Checked(Action load)
    {
        try
        {
            load();
        }
        catch (Exception mismatch) when (mismatch is MessagePackSerializationException or ArgumentException)
        {
            throw new InvalidDataException(
                $"it does not match the models: {mismatch.GetBaseException().Message}", mismatch);
        }
    }

    /// <summary>The default if there is no value of this name.</summary>
    internal T? Read<T>(string name) => new Archive(Values, path: "", isLoading: true).Keep<T?>(name, default);

    internal void LoadInto(string name, IPersistent model) =>
        model.Persist(new Archive(Values, $"{name}/", isLoading: true));

    private sealed class Archive(Dictionary<string, byte[]> values, string path, bool isLoading) : IArchive
    {
        public T Keep<T>(string name, T value)
        {
            if (!isLoading)
            {
                values.Add(path + name, MessagePackSerializer.Serialize(value, Compressed));
                return value;
            }

            return values.TryGetValue(path + name, out var bytes)
                ? MessagePackSerializer.Deserialize<T>(bytes, Compressed)
                : value;
        }

        public IArchive Part(string name) => new Archive(values, $"{path}{name}/", isLoading);
    }
}
