using System.Buffers;

namespace Anomaly.Ingest;

/// <summary>Buffers the first frames of a capture, so that even a pipe can be classified before it is read.</summary>
internal sealed class PeekableFrameReader(IFrameReader capture) : IFrameReader, IDisposable
{
    public const int MaxFrames = 16_384;
    private const int MaxBytes = 16 * 1024 * 1024;

    private readonly byte[] _bytes = ArrayPool<byte>.Shared.Rent(MaxBytes);
    private readonly (FrameInfo Frame, Range Bytes)[] _frames = ArrayPool<(FrameInfo, Range)>.Shared.Rent(MaxFrames);
    private int _byteCount;
    private int _frameCount;
    private int _replayed;
    private bool _hasEnded;

    public string? Damage => capture.Damage;

    /// <summary>
    /// The next frame, which <see cref="TryRead"/> will return again. False when no more can be kept.
    /// </summary>
    public bool TryPeek(out FrameInfo frame, out ReadOnlySpan<byte> bytes)
    {
        frame = default;
        bytes = default;
        var hasRoom = _frameCount < MaxFrames && _byteCount + BlockReader.MaxLength <= MaxBytes;
        if (!hasRoom || !TryReadNew(out frame, out bytes))
        {
            return false;
        }

        bytes.CopyTo(_bytes.AsSpan(_byteCount));
        _frames[_frameCount++] = (frame, _byteCount..(_byteCount + bytes.Length));
        _byteCount += bytes.Length;
        return true;
    }

    public bool TryRead(out FrameInfo frame, out ReadOnlySpan<byte> bytes)
    {
        if (_replayed == _frameCount)
        {
            return TryReadNew(out frame, out bytes);
        }

        (frame, var range) = _frames[_replayed++];
        bytes = _bytes.AsSpan(range);
        return true;
    }

    public void Dispose()
    {
        ArrayPool<byte>.Shared.Return(_bytes);
        ArrayPool<(FrameInfo, Range)>.Shared.Return(_frames);
    }

    private bool TryReadNew(out FrameInfo frame, out ReadOnlySpan<byte> bytes)
    {
        frame = default;
        bytes = default;
        _hasEnded = _hasEnded || !capture.TryRead(out frame, out bytes);
        return !_hasEnded;
    }
}
