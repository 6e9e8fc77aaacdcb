using System.Buffers;
using System.Runtime.CompilerServices;

namespace Anomaly.Detectors.Summaries;

/// <summary>
/// Sorts a sample by priority in linear time, several times faster than a comparison sort on random numbers.
/// </summary>
/// <remarks>
/// A radix sort orders the entries by the upper 32 bits of their priorities, 8 bits per pass. An insertion sort then
/// orders the rare entries whose upper bits are equal.
/// </remarks>
internal static class PriorityRadixSort
{
    private const int DigitBits = 8;
    private const int IndexBits = 32;

    /// <summary>Writes the indexes in order of descending priority.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sort(ReadOnlySpan<double> priorities, Span<int> order)
    {
        var buffer = ArrayPool<ulong>.Shared.Rent(2 * priorities.Length);
        var keys = buffer.AsSpan(0, priorities.Length);
        var spare = buffer.AsSpan(priorities.Length, priorities.Length);
        for (var index = 0; index < priorities.Length; index++)
        {
            // Positive doubles sort as their bits do. The index takes the place of the lower half.
            var falling = ~BitConverter.DoubleToUInt64Bits(priorities[index]);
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
            for (; place > 0 && priorities[order[place - 1]] < priorities[index]; place--)
            {
                order[place] = order[place - 1];
            }

            order[place] = index;
        }

        ArrayPool<ulong>.Shared.Return(buffer);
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
