using ICSharpCode.SharpZipLib.BZip2;
using K4os.Compression.LZ4;
using ZstdSharp;

namespace Anomaly.Ingest;

/// <summary>Decompresses one block of an nfdump file into a buffer of fixed size.</summary>
internal static class NfdumpBlockDecompressor
{
    /// <summary>False when the block is damaged or does not fit.</summary>
    /// <param name="length">On failure, the number of valid output bytes, if the block was only truncated.</param>
    public static bool TryDecompress(
        NfdumpCompression compression, ArraySegment<byte> stored, byte[] output, out int length)
    {
        if (compression == NfdumpCompression.Lzo)
        {
            return Lzo1x.TryDecompress(stored, output, out length);
        }

        var result = compression switch
        {
            NfdumpCompression.Lz4 => LZ4Codec.Decode(stored, output),
            NfdumpCompression.Bzip2 => DecompressBzip2(stored, output),
            _ => DecompressZstd(stored, output),
        };
        length = Math.Max(result, 0);
        return result >= 0;
    }

    private static int DecompressZstd(ReadOnlySpan<byte> stored, Span<byte> output)
    {
        using var decompressor = new Decompressor();
        try
        {
            return decompressor.Unwrap(stored, output);
        }
        catch (ZstdException)
        {
            return -1;
        }
    }

    private static int DecompressBzip2(ArraySegment<byte> stored, Span<byte> output)
    {
        try
        {
            using var stream = new BZip2InputStream(new MemoryStream(stored.Array!, stored.Offset, stored.Count));
            var length = stream.ReadAtLeast(output, output.Length, throwOnEndOfStream: false);
            return length > 0 && length < output.Length ? length : -1;
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // The library reports damage by exceptions of many types, and nothing here does I/O.
            return -1;
        }
    }
}
