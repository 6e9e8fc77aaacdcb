using ICSharpCode.SharpZipLib.BZip2;
using K4os.Compression.LZ4;
using static Anomaly.Ingest.Tests.BigEndianBytes;

namespace Anomaly.Ingest.Tests;

/// <summary>Builds nfdump files.</summary>
internal static class NfdumpFileBuilder
{
    public const long Start = 1_772_460_127_120;

    /// <summary>In the order of their numbers in layout 2.</summary>
    private static readonly string[] Compressions = ["none", "lzo", "bzip2", "lz4", "zstd"];

    public static byte[] Little(long value, int length) => [.. Enumerable.Reverse(Number(value, length))];

    /// <summary>A record or an element: both begin with their type and length.</summary>
    public static byte[] Part(int type, params byte[][] values) =>
        Join(Little(type, 2), Little(4 + Join(values).Length, 2), Join(values));

    public static byte[] Stored(string address) =>
        [.. Ip(address).Chunk(8).SelectMany(word => Enumerable.Reverse(word))];

    public static byte[] File(int layout, string compression, params byte[][] blocks)
    {
        var flags = compression switch { "lzo" => 1, "bzip2" => 8, "lz4" => 16, _ => 0 };
        var header = layout == 1
            ? Join([0x0C, 0xA5, 1, 0], Little(flags, 4), Little(blocks.Length, 4), new byte[264])
            : Join(
                [0x0C, 0xA5, 2, 0], new byte[12], Little(Array.IndexOf(Compressions, compression), 4), new byte[16],
                Little(blocks.Length, 4));
        var stored = blocks.Select(block => Compress(compression, block))
            .Select(block => Join(Little(1, 4), Little(block.Length, 4), Little(layout + 1, 4), block));
        return Join(header, Join(stored));
    }

    /// <summary>An exporter that samples 1 in 100, and a sampled, bidirectional flow from it.</summary>
    public static byte[] Records(int layout, string source = "198.51.100.9", string destination = "100.64.3.7")
    {
        var isV6 = source.Contains(':');
        var addresses = Join(Stored(source), Stored(destination));
        var exporter = Part(7, new byte[12], Stored("192.0.2.1"), new byte[4], [2, 0, 5, 0], new byte[4]);
        if (layout == 1)
        {
            var map = Part(2, [3, 0, 24, 0], [5, 0, 6, 0, 14, 0, 17, 0, 0, 0, 0, 0]);
            var common = Part(
                10, [(byte)(isV6 ? 131 : 130), 9, 3, 0], Little(120, 2), Little(620, 2), Little(Start / 1000, 4),
                Little((Start / 1000) + 2, 4), [0, 0x12, 6, 0], Little(443, 2), Little(41820, 2), Little(5, 4),
                addresses, Little(300, 8), Little(140_400, 4), new byte[8], Little(64501, 2), Little(64500, 2),
                Little(200, 4), Little(8000, 8));
            return Join(exporter, Part(9, Little(-1, 4), Little(100, 4), [0, 0, 5, 0]), map, common);
        }

        var generic = Part(
            1, Little(Start, 8), Little(Start + 2500, 8), new byte[8], Little(300, 8), Little(140_400, 8),
            Little(443, 2), Little(41820, 2), [6, 0x12, 0, 0]);
        var flow = Part(
            11, [6, 0, 0, 0, 5, 0, 2, 10], generic, Part(isV6 ? 3 : 2, addresses), Part(99, new byte[4]),
            Part(5, Little(1, 8), Little(200, 8), Little(8000, 8)), Part(7, Little(64501, 4), Little(64500, 4)),
            Part(18, Little(7, 8), new byte[4]));
        return Join(exporter, Sampler(7, 100), Sampler(8, 10), flow);
    }

    public static byte[] Sampler(long id, int rate) =>
        Part(15, [5, 0, 0, 0], Little(id, 8), Little(1, 4), Little(rate - 1, 4));

    private static byte[] Compress(string compression, byte[] block)
    {
        switch (compression)
        {
            case "lzo":
                // One run of literals, and the end mark.
                var (zeros, rest) = Math.DivRem(block.Length - 19, 255);
                return Join(new byte[1 + zeros], [(byte)(rest + 1)], block, [17, 0, 0]);
            case "lz4":
                var packed = new byte[LZ4Codec.MaximumOutputSize(block.Length)];
                return packed[..LZ4Codec.Encode(block, packed)];
            case "bzip2":
                var output = new MemoryStream();
                BZip2.Compress(new MemoryStream(block), output, isStreamOwner: false, level: 1);
                return output.ToArray();
            case "zstd":
                using (var compressor = new ZstdSharp.Compressor())
                {
                    return compressor.Wrap(block).ToArray();
                }

            default:
                return block;
        }
    }
}
