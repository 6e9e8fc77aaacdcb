using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Anomaly.Ingest;

/// <summary>Steps through the records of a data set. What is too short for one more record is padding.</summary>
/// <param name="prefixedBody">The set's body, and the <see cref="DataRecord.PrefixLength"/> bytes before it.</param>
/// <param name="scratch">A buffer for one record and its prefix, if the layout is read field by field.</param>
internal ref struct RecordCursor(RecordLayout layout, ReadOnlySpan<byte> prefixedBody, Span<byte> scratch)
{
    private const byte LongLengthFollows = 255;

    private readonly Span<byte> _scratch = scratch;
    private ReadOnlySpan<byte> _rest = prefixedBody;

    public bool IsMalformed { get; private set; }

    /// <summary>How many records were read.</summary>
    public int Count { get; private set; }

    /// <summary>The latest record's part of a sampled frame; empty if it has none.</summary>
    public ReadOnlySpan<byte> FrameSection { get; private set; }

    /// <summary>The latest record's part of a sampled IP packet; empty if it has none.</summary>
    public ReadOnlySpan<byte> IpSection { get; private set; }

    /// <summary>The bytes of the latest options record's interface name; empty if it has none.</summary>
    public ReadOnlySpan<byte> InterfaceName { get; private set; }

    public ReadOnlySpan<byte> InterfaceDescription { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRead(out DataRecord record)
    {
        if (_rest.Length - DataRecord.PrefixLength < layout.MinLength)
        {
            record = default;
            return false;
        }

        Count++;
        if (layout.IsReadByField)
        {
            record = new DataRecord(_scratch);
            IsMalformed = !TryCopyFixedFields();
            return !IsMalformed;
        }

        record = new DataRecord(_rest);
        _rest = _rest[layout.MinLength..];
        return true;
    }

    private static bool TryReadLength(ref ReadOnlySpan<byte> bytes, out int length)
    {
        var prefixLength = bytes is [LongLengthFollows, ..] ? 3 : 1;
        if (bytes.Length < prefixLength)
        {
            length = 0;
            return false;
        }

        length = prefixLength == 1 ? bytes[0] : BinaryPrimitives.ReadUInt16BigEndian(bytes[1..]);
        bytes = bytes[prefixLength..];
        return true;
    }

    // With the variable-length fields left out, the others are at the same offsets in every record.
    private bool TryCopyFixedFields()
    {
        var source = _rest[DataRecord.PrefixLength..];
        var target = _scratch[DataRecord.PrefixLength..];
        foreach (var field in layout.Fields)
        {
            int length = field.Length;
            if ((field.IsVariable && !TryReadLength(ref source, out length)) || length > source.Length)
            {
                return false;
            }

            if (!field.IsVariable)
            {
                source[..length].CopyTo(target);
                target = target[length..];
            }

            if (field.IsFrameSection)
            {
                FrameSection = source[..length];
            }
            else if (field.IsIpSection)
            {
                IpSection = source[..length];
            }
            else if (field.Element == InformationElement.InterfaceName)
            {
                InterfaceName = source[..length];
            }
            else if (field.Element == InformationElement.InterfaceDescription)
            {
                InterfaceDescription = source[..length];
            }

            source = source[length..];
        }

        _rest = _rest[^(DataRecord.PrefixLength + source.Length)..];
        return true;
    }
}
