using System.Collections;

namespace Anomaly.Ingest;

/// <summary>The fragments of one UDP datagram that have arrived so far, in any order.</summary>
/// <param name="began">When the first fragment arrived, in seconds since 1970.</param>
internal sealed class PartialDatagram(long began, InputLocation location)
{
    public const int MaxLength = ushort.MaxValue;

    /// <summary>Fragments begin at multiples of this, and all but the last end at one.</summary>
    public const int BlockLength = 8;

    private readonly BitArray _hasBlock = new(0);
    private byte[] _bytes = [];
    private int _received;
    private bool _hasLast;

    public long Began => began;

    public InputLocation Location => location;

    public bool IsComplete => _hasLast && _received == _bytes.Length;

    public ReadOnlySpan<byte> Bytes => _bytes;

    /// <summary>False when the fragment contradicts the others, which makes the datagram unusable.</summary>
    public bool TryAdd(int offset, ReadOnlySpan<byte> fragment, bool isLast)
    {
        var end = offset + fragment.Length;
        if ((_hasLast && end > _bytes.Length) || (isLast && end < _bytes.Length))
        {
            return false;
        }

        if (end > _bytes.Length)
        {
            Array.Resize(ref _bytes, end);
            _hasBlock.Length = (end + BlockLength - 1) / BlockLength;
        }

        _hasLast |= isLast;
        for (var start = offset; start < end; start += BlockLength)
        {
            var block = fragment.Slice(start - offset, Math.Min(BlockLength, end - start));
            if (!_hasBlock[start / BlockLength])
            {
                _hasBlock[start / BlockLength] = true;
                block.CopyTo(_bytes.AsSpan(start));
                _received += block.Length;
            }
            else if (!_bytes.AsSpan(start).StartsWith(block))
            {
                return false;
            }
        }

        return true;
    }
}
