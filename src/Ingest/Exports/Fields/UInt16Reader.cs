using System.Buffers.Binary;

namespace Anomaly.Ingest;

/// <summary>Reads the 16-bit numbers that templates are made of.</summary>
internal ref struct UInt16Reader(ReadOnlySpan<byte> bytes)
{
    private ReadOnlySpan<byte> _rest = bytes;

    /// <summary>Padding should be zeros, but anything too short to be a template counts as well.</summary>
    public readonly bool IsAtPadding => _rest.Length < 2 * sizeof(ushort) || !_rest.ContainsAnyExcept((byte)0);

    public bool TryRead(out ushort word)
    {
        if (!BinaryPrimitives.TryReadUInt16BigEndian(_rest, out word))
        {
            return false;
        }

        _rest = _rest[sizeof(ushort)..];
        return true;
    }
}
