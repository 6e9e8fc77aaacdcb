namespace Anomaly.Ingest;

/// <summary>Recognises compression by its magic number.</summary>
internal static class CompressionDetector
{
    /// <summary>Null when the stream is not compressed.</summary>
    public static DecompressedStream? TryOpen(PeekableStream stored) => stored.Head switch
    {
        [0x1F, 0x8B, ..] => new DecompressedStream(new CheckedGzipStream(stored), "gzip"),

        // The second is a skippable frame, with which parallel compressors begin.
        [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] =>
            new DecompressedStream(new ZstdSharp.DecompressionStream(stored, leaveOpen: false), "zstd"),
        _ => null,
    };
}
