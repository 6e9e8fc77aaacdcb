using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.HostGroups;

/// <summary>A hash table of the counters of one bin. It also records which rows were added to each counter.</summary>
internal sealed class TrafficCounterTable : IDisposable
{
    private const int NoRow = -1;

    private readonly TrafficCounter[] _counters;
    private readonly int[] _previousRows;

    /// <summary>Open addressing. Each slot holds a counter's index plus one, or zero.</summary>
    private readonly int[] _slots;

    private readonly int _shift;
    private int _count;

    public TrafficCounterTable(int rows)
    {
        var slots = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(2, 2 * rows));
        _shift = 64 - BitOperations.Log2((uint)slots);
        _slots = ArrayPool<int>.Shared.Rent(slots);
        _slots.AsSpan(0, slots).Clear();
        _counters = ArrayPool<TrafficCounter>.Shared.Rent(rows);
        _previousRows = ArrayPool<int>.Shared.Rent(rows);
    }

    public ReadOnlySpan<TrafficCounter> All => _counters.AsSpan(0, _count);

    /// <summary>An empty counter if there was no such traffic.</summary>
    public TrafficCounter this[Address key, TrafficClass trafficClass] =>
        SlotOf(key, trafficClass) is > 0 and var slot ? _counters[slot - 1] : new TrafficCounter { LastRow = NoRow };

    /// <returns>The counter, for the caller to add the row's amounts to.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref TrafficCounter Add(Address key, TrafficClass trafficClass, int row)
    {
        ref var slot = ref SlotOf(key, trafficClass);
        if (slot == 0)
        {
            _counters[_count] = new TrafficCounter { Key = key, Class = trafficClass, LastRow = NoRow };
            slot = ++_count;
        }

        ref var counter = ref _counters[slot - 1];
        (_previousRows[row], counter.LastRow) = (counter.LastRow, row);
        return ref counter;
    }

    public IEnumerable<int> RowsOf(TrafficCounter counter)
    {
        for (var row = counter.LastRow; row != NoRow; row = _previousRows[row])
        {
            yield return row;
        }
    }

    /// <summary>Adds the counters up by prefix. The rows of the result are the indexes of these counters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TrafficCounterTable RollUp(int v4HostBits, int v6HostBits)
    {
        var wider = new TrafficCounterTable(_count);
        for (var index = 0; index < _count; index++)
        {
            ref readonly var part = ref _counters[index];
            var first = part.Key.IsV4
                ? new Address(High: 0, part.Key.Low >> v4HostBits << v4HostBits)
                : new Address(part.Key.High >> (v6HostBits - 64) << (v6HostBits - 64), Low: 0);
            wider.Add(first, part.Class, index).Merge(part);
        }

        return wider;
    }

    public void Dispose()
    {
        ArrayPool<int>.Shared.Return(_slots);
        ArrayPool<TrafficCounter>.Shared.Return(_counters);
        ArrayPool<int>.Shared.Return(_previousRows);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref int SlotOf(Address key, TrafficClass trafficClass)
    {
        var mask = (int)(ulong.MaxValue >> _shift);
        var hash = StableHash.Combine((key.High * 0xA076_1D64_78BD_642F) + ((ulong)trafficClass << 56), key.Low);
        for (var place = (int)(hash >> _shift); ; place = (place + 1) & mask)
        {
            ref var slot = ref _slots[place];
            if (slot == 0 || (_counters[slot - 1].Key == key && _counters[slot - 1].Class == trafficClass))
            {
                return ref slot;
            }
        }
    }
}
