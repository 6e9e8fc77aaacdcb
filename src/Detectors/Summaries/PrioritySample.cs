using System.Buffers;
using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Detectors.Summaries;

/// <summary>A fixed-size weighted sample of flows (priority sampling).</summary>
/// <remarks>
/// A flow's priority is its size divided by a number in (0, 1] taken from its hash, and the flows with the highest
/// priorities are kept. So the sample does not depend on the order of arrival, holds every flow on a small link, and
/// never misses a huge flow among a million tiny ones.
/// </remarks>
internal sealed class PrioritySample(int capacity)
{
    private const int InitialCapacity = 64;

    // An exported flow of this many packets, or bytes, is twice as likely to be sampled as a tiny one.
    private const double PacketsPerUnit = 64;
    private const double BytesPerUnit = 65_536;

    private SampleEntry[] _entries = [];
    private int _count;

    /// <summary>The highest priority that was left out.</summary>
    private double _threshold;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SizeOf(in Flow flow, double packets, double bytes) =>
        1 + (((packets * (1 / PacketsPerUnit)) + (bytes * (1 / BytesPerUnit))) / flow.Sampling);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double PriorityOf(ulong recordHash, double size) =>
        size / (((long)(recordHash >> 11) + 1) * (1.0 / (1L << 53)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(in Flow flow, ulong recordHash, double size, double weight = 1)
    {
        var priority = PriorityOf(recordHash, size);
        if (priority > _threshold)
        {
            Keep(flow, size, priority, (float)weight);
        }
    }

    /// <summary>Returns the sampled flows and resets the sample.</summary>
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
            var larger = ArrayPool<SampleEntry>.Shared.Rent(Math.Max(InitialCapacity, 2 * _count));
            _entries.AsSpan(0, _count).CopyTo(larger);
            Replace(larger, _count);
        }

        CpuPrefetch.After(ref _entries[_count]);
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
        var priorities = ArrayPool<double>.Shared.Rent(_count);
        for (var index = 0; index < _count; index++)
        {
            priorities[index] = _entries[index].Priority;
        }

        PriorityRadixSort.Sort(priorities.AsSpan(0, _count), order);
        ArrayPool<double>.Shared.Return(priorities);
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
