using System.Buffers.Binary;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Values as nfdump stores them: as they lie in the memory of a little-endian machine.</summary>
internal static class LittleEndian
{
    public static ushort UInt16At(this ReadOnlySpan<byte> bytes, int offset) =>
        BinaryPrimitives.ReadUInt16LittleEndian(bytes[offset..]);

    public static uint UInt32At(this ReadOnlySpan<byte> bytes, int offset) =>
        BinaryPrimitives.ReadUInt32LittleEndian(bytes[offset..]);

    public static ulong UInt64At(this ReadOnlySpan<byte> bytes, int offset) =>
        BinaryPrimitives.ReadUInt64LittleEndian(bytes[offset..]);

    /// <summary>A number of 4 or 8 bytes.</summary>
    public static ulong ToCount(ReadOnlySpan<byte> bytes) => bytes.Length == 4 ? bytes.UInt32At(0) : bytes.UInt64At(0);

    /// <summary>IPv4 is one number of 32 bits; IPv6 is two of 64, the high one first.</summary>
    public static Address ToAddress(ReadOnlySpan<byte> bytes) =>
        bytes.Length == 4 ? Address.FromV4(bytes.UInt32At(0)) : new Address(bytes.UInt64At(0), bytes.UInt64At(8));
}
