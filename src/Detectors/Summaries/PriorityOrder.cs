using System.Buffers;
using System.Runtime.CompilerServices;

namespace Anomaly.Detectors.Summaries;

/// <summary>Sorts a sample in linear time, which is several times as fast as comparing random numbers.</summary>
internal static class PriorityOrder
{
    private const int DigitBits = 8;
    private const int IndexBits = 32;

    /// <summary>Writes the entries' indexes, by falling priority.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Find(ReadOnlySpan<SampleEntry> entries, Span<int> order)
    {
        var room = ArrayPool<ulong>.Shared.Rent(2 * entries.Length);
        var keys = room.AsSpan(0, entries.Length);
        var spare = room.AsSpan(entries.Length, entries.Length);
        for (var index = 0; index < entries.Length; index++)
        {
            // Positive doubles sort as their bits do. The index takes the place of the lower half.
            var falling = ~BitConverter.DoubleToUInt64Bits(entries[index].Priority);
            keys[index] = (falling >> IndexBits << IndexBits) + (uint)index;
        }

        for (var shift = IndexBits; shift < 64; shift += 2 * DigitBits)
        {
            SortByDigit(keys, spare, shift);
            SortByDigit(spare, keys, shift + DigitBits);
        }

        // Only the rare entries that agree in the upper half are still out of order.
        for (var sorted = 0; sorted < keys.Length; sorted++)
        {
            var (index, place) = ((int)keys[sorted], sorted);
            for (; place > 0 && entries[order[place - 1]].Priority < entries[index].Priority; place--)
            {
                order[place] = order[place - 1];
            }

            order[place] = index;
        }

        ArrayPool<ulong>.Shared.Return(room);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SortByDigit(ReadOnlySpan<ulong> keys, Span<ulong> sorted, int shift)
    {
        Span<int> places = stackalloc int[1 << DigitBits];
        foreach (var key in keys)
        {
            places[(byte)(key >> shift)]++;
        }

        for (var (digit, before) = (0, 0); digit < places.Length; digit++)
        {
            before += places[digit];
            places[digit] = before - places[digit];
        }

        foreach (var key in keys)
        {
            sorted[places[(byte)(key >> shift)]++] = key;
        }
    }
}
