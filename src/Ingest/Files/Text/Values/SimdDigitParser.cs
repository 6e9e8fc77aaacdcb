using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Anomaly.Ingest;

/// <summary>
/// Reads the number or the IPv4 address that a text begins with, without a branch on its length, which a processor
/// cannot predict. Each method returns the length that it read, or zero to leave the text to a scalar parser.
/// </summary>
internal static class SimdDigitParser
{
    private const int Lanes = 8;

    /// <summary>Up to seven digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ReadNumber(ReadOnlySpan<char> text, out long number)
    {
        number = 0;
        if (text.Length < Lanes || !BitConverter.IsLittleEndian)
        {
            return 0;
        }

        var digits = Load(text) - Vector128.Create((ushort)'0');
        var length = BitOperations.TrailingZeroCount(~AreDigits(digits)) % Lanes;

        // One digit per byte, shifted so that the last is in the highest byte. Then groups of 2, 4 and 8 are combined.
        var joined = Vector128.Narrow(digits, digits).AsUInt64().ToScalar() << (8 * (Lanes - length));
        joined = ((joined * 10) + (joined >> 8)) & 0x00FF_00FF_00FF_00FF;
        joined = ((joined * 100) + (joined >> 16)) & 0x0000_FFFF_0000_FFFF;
        number = (uint)((joined * 10_000) + (joined >> 32));
        return length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int ReadIpv4(ReadOnlySpan<char> text, out uint address)
    {
        address = 0;
        if (text.Length < 2 * Lanes || !BitConverter.IsLittleEndian)
        {
            return 0;
        }

        var (first, second) = (Load(text), Load(text[Lanes..]));
        var zeros = Vector128.Create((ushort)'0');
        var dots = AreDots(first) | (AreDots(second) << Lanes);
        var allowed = dots | AreDigits(first - zeros) | (AreDigits(second - zeros) << Lanes);
        var length = BitOperations.TrailingZeroCount(~allowed);
        var ends = (dots & ((1u << length) - 1)) | (1u << length);
        if (BitOperations.PopCount(ends) != 4)
        {
            return 0;
        }

        var (parts, start) = (0u, 0);
        for (; ends != 0; ends &= ends - 1)
        {
            var digits = BitOperations.TrailingZeroCount(ends) - start;
            if ((uint)(digits - 1) > 2)
            {
                return 0;
            }

            var four = MemoryMarshal.Read<ulong>(MemoryMarshal.AsBytes(text[start..])) << (16 * (4 - digits));
            var part = (100 * ((four >> 16) & 0xF)) + (10 * ((four >> 32) & 0xF)) + ((four >> 48) & 0xF);
            if (part > byte.MaxValue)
            {
                return 0;
            }

            (parts, start) = ((parts << 8) | (uint)part, start + digits + 1);
        }

        address = parts;
        return length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ushort> Load(ReadOnlySpan<char> text) =>
        Vector128.Create(MemoryMarshal.Cast<char, ushort>(text));

    /// <summary>One bit per lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint AreDigits(Vector128<ushort> lessZero) =>
        Vector128.LessThan(lessZero, Vector128.Create((ushort)10)).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint AreDots(Vector128<ushort> text) =>
        Vector128.Equals(text, Vector128.Create((ushort)'.')).ExtractMostSignificantBits();
}
