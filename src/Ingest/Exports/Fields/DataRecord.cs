using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>One data record of a NetFlow or IPFIX set.</summary>
/// <remarks>
/// An integer of any size is read without a branch, by loading the eight bytes that end with it and masking. That is
/// why the span starts <see cref="PrefixLength"/> bytes before the record; a header always provides them.
/// </remarks>
internal readonly ref struct DataRecord(ReadOnlySpan<byte> prefixedRecord)
{
    public const int PrefixLength = sizeof(ulong);

    private readonly ReadOnlySpan<byte> _bytes = prefixedRecord;

    public ulong this[in RecordField field]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => EightBytesBefore(field.End) & field.Mask;
    }

    /// <summary>Null when the field is absent.</summary>
    public ulong? Optional(in RecordField field) => field.Exists ? this[field] : null;

    /// <summary>A float64, which may be reduced to a float32 (RFC 7011, section 6.2). Zero for other sizes.</summary>
    public double Real(in RecordField field) => field.Mask switch
    {
        ulong.MaxValue => BitConverter.UInt64BitsToDouble(this[field]),
        uint.MaxValue => BitConverter.UInt32BitsToSingle((uint)this[field]),
        _ => 0,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Address Ipv6(in RecordField field) =>
        new(EightBytesBefore(field.End - sizeof(ulong)), EightBytesBefore(field.End));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong EightBytesBefore(int end) => BinaryPrimitives.ReadUInt64BigEndian(_bytes.Slice(end, sizeof(ulong)));
}
