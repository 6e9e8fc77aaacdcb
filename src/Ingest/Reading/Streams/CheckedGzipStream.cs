using System.IO.Compression;

namespace Anomaly.Ingest;

/// <summary>
/// Decompresses gzip and throws <see cref="EndOfStreamException"/> if it is truncated, which the framework does only
/// under a process-wide switch. When the input ends, one more member is fed in: it comes out intact only if the
/// decompressor was between two members.
/// </summary>
internal sealed class CheckedGzipStream : ForwardOnlyStream
{
    private static readonly byte[] ProbeMember = Compress(ProbeText);

    private readonly ExtensibleStream _compressed;
    private bool _ended;

    public CheckedGzipStream(Stream compressed)
        : this(new ExtensibleStream(compressed))
    {
    }

    private CheckedGzipStream(ExtensibleStream compressed)
        : base(new GZipStream(compressed, CompressionMode.Decompress)) => _compressed = compressed;

    private static ReadOnlySpan<byte> ProbeText => "complete"u8;

    public override int Read(Span<byte> buffer)
    {
        if (_ended || buffer.IsEmpty)
        {
            return 0;
        }

        var count = Inner.Read(buffer);
        _ended = count == 0;

        // The decompressor stops before the end of its input when padding follows the last member.
        if (_ended && _compressed.HasEnded && !ProbeComesThrough())
        {
            throw new EndOfStreamException();
        }

        return count;
    }

    private static byte[] Compress(ReadOnlySpan<byte> text)
    {
        using var member = new MemoryStream();
        using (var gzip = new GZipStream(member, CompressionLevel.Fastest))
        {
            gzip.Write(text);
        }

        return member.ToArray();
    }

    private bool ProbeComesThrough()
    {
        _compressed.Extend(ProbeMember);
        Span<byte> output = stackalloc byte[ProbeText.Length];
        try
        {
            var count = Inner.ReadAtLeast(output, output.Length, throwOnEndOfStream: false);
            return output[..count].SequenceEqual(ProbeText);
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    private sealed class ExtensibleStream(Stream inner) : ForwardOnlyStream(inner)
    {
        private ReadOnlyMemory<byte> _extension;

        public bool HasEnded { get; private set; }

        public void Extend(ReadOnlyMemory<byte> extension) => _extension = extension;

        public override int Read(Span<byte> buffer)
        {
            if (!HasEnded)
            {
                var read = Inner.Read(buffer);
                HasEnded = read == 0 && !buffer.IsEmpty;
                return read;
            }

            var count = Math.Min(buffer.Length, _extension.Length);
            _extension.Span[..count].CopyTo(buffer);
            _extension = _extension[count..];
            return count;
        }
    }
}
