namespace Anomaly.Ingest;

/// <summary>Treats a decompression error as the end of the stream, so that the data before it is kept.</summary>
internal sealed class DecompressedStream(Stream decompressor, string method) : ForwardOnlyStream(decompressor)
{
    /// <summary>Why the stream ended early, if it did.</summary>
    public string? Damage { get; private set; }

    public override int Read(Span<byte> buffer)
    {
        try
        {
            return Damage is null ? Inner.Read(buffer) : 0;
        }
        catch (EndOfStreamException)
        {
            Damage = $"the {method} stream is truncated";
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException or ZstdSharp.ZstdException)
        {
            Damage = $"the {method} stream is damaged";
        }

        return 0;
    }
}
