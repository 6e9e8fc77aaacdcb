namespace Anomaly.Ingest;

/// <summary>Reads a binary stream in large blocks and returns slices of them without copying.</summary>
internal sealed class BlockReader(Stream stream)
{
    /// <summary>The longest piece. A block of this size is still in the processor's cache when it is decoded.</summary>
    public const int MaxLength = 256 * 1024;

    private readonly byte[] _block = GC.AllocateUninitializedArray<byte>(MaxLength);
    private int _start;
    private int _end;

    /// <summary>After a failed <see cref="TryTake"/>: whether the stream ended inside the piece.</summary>
    public bool HasRemainder => _end > _start;

    /// <summary>The next bytes, valid until the next call; false when the stream has fewer.</summary>
    public bool TryTake(int length, out ReadOnlySpan<byte> piece)
    {
        if (_end - _start < length && !TryRefill(length))
        {
            piece = default;
            return false;
        }

        piece = _block.AsSpan(_start, length);
        _start += length;
        return true;
    }

    private bool TryRefill(int length)
    {
        _block.AsSpan(_start.._end).CopyTo(_block);
        _end -= _start;
        _start = 0;
        _end += stream.ReadAtLeast(_block.AsSpan(_end), length - _end, throwOnEndOfStream: false);
        return _end >= length;
    }
}
