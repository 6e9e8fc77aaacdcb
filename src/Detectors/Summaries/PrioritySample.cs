using System.Buffers;
using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Detectors.Summaries;

/// <summary>
/// A fixed-size weighted sample of flows (priority sampling). A flow's priority is its size divided by a number
/// in (0, 1] taken from its hash, and the highest priorities stay. So the sample ignores the order of arrival,
/// holds everything on a small link, and never misses a huge flow among a million tiny ones.
/// </summary>
internal sealed class PrioritySample(int capacity)
{
    private const int InitialRoom = 64;

    private SampleEntry[] _entries = [];
    private int _count;

    /// <summary>The highest priority that was left out.</summary>
    private double _threshold;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(in Flow flow, ulong recordHash, double size, double weight = 1)
    {
        var uniform = ((long)(recordHash >> 11) + 1) * (1.0 / (1L << 53));
        var priority = size / uniform;
        if (priority > _threshold)
        {
            Keep(flow, size, priority, (float)weight);
        }
    }

    /// <summary>Empties the sample.</summary>
    public ShardSample Close()
    {
        Compact();
        var closed = new ShardSample(_entries[.._count], _threshold);
        Replace([], 0);
        _threshold = 0;
        return closed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(in Flow flow, double size, double priority, float weight)
    {
        if (_count >= 2 * capacity)
        {
            Compact();
            if (priority <= _threshold)
            {
                return;
            }
        }

        if (_count == _entries.Length)
        {
            var larger = ArrayPool<SampleEntry>.Shared.Rent(Math.Max(InitialRoom, 2 * _count));
            _entries.AsSpan(0, _count).CopyTo(larger);
            Replace(larger, _count);
        }

        _entries[_count++] = new SampleEntry(flow, size, priority, Copies: 1, weight);
    }

    /// <summary>
    /// Keeps the highest priorities. Identical records share one entry, so they cannot fill the sample.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Compact()
    {
        if (_count == 0)
        {
            return;
        }

        var order = ArrayPool<int>.Shared.Rent(_count);
        PriorityOrder.Find(_entries.AsSpan(0, _count), order);
        var kept = ArrayPool<SampleEntry>.Shared.Rent(_entries.Length);
        var keptCount = 0;
        foreach (var index in order.AsSpan(0, _count))
        {
            ref readonly var entry = ref _entries[index];
            if (keptCount > 0 && kept[keptCount - 1].Priority == entry.Priority)
            {
                kept[keptCount - 1].Copies += entry.Copies;
            }
            else if (keptCount < capacity)
            {
                kept[keptCount++] = entry;
            }
            else
            {
                _threshold = entry.Priority;
                break;
            }
        }

        ArrayPool<int>.Shared.Return(order);
        Replace(kept, keptCount);
    }

    private void Replace(SampleEntry[] entries, int count)
    {
        ArrayPool<SampleEntry>.Shared.Return(_entries);
        _entries = entries;
        _count = count;
    }
}
