using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>
/// Orders flows by start, least significant digit first: it is stable, and one hour of flows takes two passes.
/// </summary>
internal sealed class RadixSort(int capacity)
{
    private const int DigitBits = 11;
    private const int DigitMask = (1 << DigitBits) - 1;

    private long[] _keys = GC.AllocateUninitializedArray<long>(capacity);
    private long[] _nextKeys = GC.AllocateUninitializedArray<long>(capacity);
    private int[] _order = GC.AllocateUninitializedArray<int>(capacity);
    private int[] _nextOrder = GC.AllocateUninitializedArray<int>(capacity);

    /// <summary>The indexes of the flows in sorted order, valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> OrderOf(ReadOnlySpan<Flow> flows)
    {
        if (flows.IsEmpty)
        {
            return [];
        }

        var (earliest, latest) = (long.MaxValue, long.MinValue);
        for (var index = 0; index < flows.Length; index++)
        {
            (earliest, latest) = (Math.Min(earliest, flows[index].Start), Math.Max(latest, flows[index].Start));
            _keys[index] = flows[index].Start;
            _order[index] = index;
        }

        for (var shift = 0; (latest - earliest) >> shift != 0; shift += DigitBits)
        {
            SortByDigit(flows.Length, earliest, shift);
        }

        return _order.AsSpan(0, flows.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortByDigit(int count, long earliest, int shift)
    {
        var keys = _keys.AsSpan(0, count);
        Span<int> places = stackalloc int[DigitMask + 1];
        foreach (var key in keys)
        {
            places[(int)((key - earliest) >> shift) & DigitMask]++;
        }

        var total = 0;
        foreach (ref var place in places)
        {
            (place, total) = (total, total + place);
        }

        for (var index = 0; index < keys.Length; index++)
        {
            var place = places[(int)((keys[index] - earliest) >> shift) & DigitMask]++;
            _nextKeys[place] = keys[index];
            _nextOrder[place] = _order[index];
        }

        (_keys, _nextKeys) = (_nextKeys, _keys);
        (_order, _nextOrder) = (_nextOrder, _order);
    }
}
