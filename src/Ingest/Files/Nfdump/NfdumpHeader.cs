using System.Diagnostics.CodeAnalysis;

namespace Anomaly.Ingest;

/// <summary>The file header, which precedes the first block of an nfdump file.</summary>
/// <param name="Blocks">Zero while the collector is still writing.</param>
internal readonly record struct NfdumpHeader(int Layout, NfdumpCompression Compression, long Blocks)
{
    /// <summary>Layout 1 has its name and its statistics in front; layout 2 has them in blocks at the end.</summary>
    public int Length => Layout == 1 ? 276 : 40;

    public static bool Recognises(ReadOnlySpan<byte> head) => head is [0x0C, 0xA5, _, 0, ..] or [0xA5, 0x0C, 0, _, ..];

    public static bool TryRead(
        ReadOnlySpan<byte> head, out NfdumpHeader header, [NotNullWhen(false)] out string? rejection)
    {
        const string Workaround = "convert it with 'nfdump -o csv'";
        header = new NfdumpHeader(head.UInt16At(2), NfdumpCompression.None, 0);
        rejection = header.Layout switch
        {
            _ when head[0] == 0xA5 => $"the nfdump file is from a big-endian machine; {Workaround} there",
            not (1 or 2) => $"the nfdump file has layout {header.Layout}, and only 1 and 2 are known; {Workaround}",
            _ when head.Length < header.Length => "the nfdump file ends inside its header",
            2 when head[17] != 0 => $"the nfdump file is encrypted; {Workaround}",
            2 when head[16] > (byte)NfdumpCompression.Zstd =>
                $"nfdump's compression {head[16]} is unknown; {Workaround}",
            _ => null,
        };
        if (rejection is not null)
        {
            return false;
        }

        header = header.Layout == 1
            ? new NfdumpHeader(1, CompressionOf(flags: head.UInt32At(4)), head.UInt32At(8))
            : new NfdumpHeader(2, (NfdumpCompression)head[16], (long)head.UInt32At(36) + head.UInt16At(18));
        return true;
    }

    private static NfdumpCompression CompressionOf(uint flags) => flags switch
    {
        _ when (flags & 0x01) != 0 => NfdumpCompression.Lzo,
        _ when (flags & 0x08) != 0 => NfdumpCompression.Bzip2,
        _ when (flags & 0x10) != 0 => NfdumpCompression.Lz4,
        _ => NfdumpCompression.None,
    };
}
