namespace Anomaly.Ingest;

/// <summary>Shows the beginning of a stream without consuming it, even if the stream is a pipe.</summary>
internal sealed class PeekableStream(Stream inner, int headLength) : ForwardOnlyStream(inner)
{
    private ReadOnlyMemory<byte>? _head;
    private int _headBytesRead;

    public ReadOnlySpan<byte> Head => (_head ??= ReadHead()).Span;

    public override int Read(Span<byte> buffer)
    {
        var unread = Head[_headBytesRead..];
        if (unread.IsEmpty)
        {
            // A terminal would wait for a second end of input.
            return Head.Length < headLength ? 0 : Inner.Read(buffer);
        }

        var count = Math.Min(unread.Length, buffer.Length);
        unread[..count].CopyTo(buffer);
        _headBytesRead += count;
        return count;
    }

    private ReadOnlyMemory<byte> ReadHead()
    {
        var head = new byte[headLength];
        return head.AsMemory(0, Inner.ReadAtLeast(head, headLength, throwOnEndOfStream: false));
    }
}
