using System.Buffers.Binary;

namespace Anomaly.Ingest;

/// <summary>Steps through the sets of a NetFlow v9 or IPFIX message.</summary>
internal ref struct SetCursor(ReadOnlySpan<byte> message, int headerLength)
{
    public const int SetHeaderLength = 4;

    private readonly ReadOnlySpan<byte> _message = message;
    private int _position = headerLength;

    /// <summary>Whether the sets ended at a length that does not fit.</summary>
    public bool IsMalformed { get; private set; }

    /// <param name="prefixedBody">
    /// The set's body, and the <see cref="DataRecord.PrefixLength"/> bytes before it.
    /// </param>
    public bool TryRead(out ushort id, out ReadOnlySpan<byte> prefixedBody)
    {
        id = 0;
        prefixedBody = default;
        var rest = _message[_position..];

        // Some exporters fill their datagrams up with zeros.
        if (rest.Length < SetHeaderLength || !rest.ContainsAnyExcept((byte)0))
        {
            return false;
        }

        var length = BinaryPrimitives.ReadUInt16BigEndian(rest[2..]);
        if (length < SetHeaderLength || length > rest.Length)
        {
            IsMalformed = true;
            return false;
        }

        id = BinaryPrimitives.ReadUInt16BigEndian(rest);
        prefixedBody = _message[(_position + SetHeaderLength - DataRecord.PrefixLength)..(_position + length)];
        _position += length;
        return true;
    }
}
