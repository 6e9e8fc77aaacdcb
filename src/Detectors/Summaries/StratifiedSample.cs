using System.Buffers;
using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Detectors.Summaries;

/// <summary>One group's records of one bin, in bounded memory: all of them, or a fair share for each target.</summary>
/// <remarks>
/// Up to a limit every record is kept. Beyond it the targets are hashed into strata. Each stratum counts its records
/// exactly, and keeps a priority sample of at most a quota, which is the largest that fits. So a huge flood thins only
/// its own stratum, and a small flood beside it keeps all its records. The result ignores the order of arrival.
/// </remarks>
internal sealed class StratifiedSample(GroupSampleKey key)
{
    public const int LargestLimit = 16_384;

    private const int StrataOfEachKind = 32;

    private readonly int _limit = key.View switch
    {
        GroupView.ToHosts => LargestLimit,
        GroupView.FromHosts => LargestLimit / 2,
        _ => LargestLimit / 4,
    };

    private PooledRecordList _records = new();
    private Stratum[]? _strata;
    private int _quota = LargestLimit;

    public static GroupSample Merge(GroupSampleKey key, IEnumerable<GroupSample> parts)
    {
        var merged = new StratifiedSample(key);
        foreach (var part in parts)
        {
            merged.MergeFrom(part);
        }

        return merged.Close();
    }

    /// <summary>
    /// Session traffic is most of the records, so it has separate strata. The hash changes with each bin, so that no
    /// target shares a stratum with a large target for long.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int StratumOf(in GroupSampleKey key, in Flow flow) =>
        StratumOf(key, GroupAssignment.KeyOf(key.View, flow), TrafficClasses.Of(flow));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int StratumOf(in GroupSampleKey key, Address target, TrafficClass trafficClass)
    {
        var hash = target.Hash((ulong)key.Start + (ulong)trafficClass);
        return (int)(hash % StrataOfEachKind) + (trafficClass.IsSession() ? StrataOfEachKind : 0);
    }

    /// <summary>
    /// A record's sampling weight: its sampled packets. Otherwise a record with many packets could be scaled up to
    /// traffic that did not exist.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SizeOf(in GroupSampleKey key, in Flow flow) =>
        Math.Max(1, (double)Spread.Between(flow.Packets, flow.Start, flow.End, key.Start, key.End) / flow.Sampling);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Flow flow, float weight, int copies = 1)
    {
        if (_strata is null && _records.Count < _limit)
        {
            ref var record = ref _records.Add();
            record.Flow = flow;
            (record.Weight, record.Copies) = (weight, copies);
        }
        else
        {
            AddSlowly(new GroupRecord(flow, weight, copies));
        }
    }

    /// <summary>The sample must not be used afterwards.</summary>
    public GroupSample Close()
    {
        if (_strata is not null)
        {
            Thin();
        }

        return new GroupSample(key, _records, _strata, _quota);
    }

    private double PriorityOf(in Flow flow) =>
        PrioritySample.PriorityOf(FlowHash.OfRecord(FlowHash.OfTuple(flow), flow), SizeOf(key, flow));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSlowly(in GroupRecord record)
    {
        if (_strata is null && _records.Count == _limit)
        {
            CountStrata();
        }

        if (_strata is not null)
        {
            ref var stratum = ref _strata[StratumOf(key, record.Flow)];
            stratum.Records += (double)record.Weight * record.Copies;
            if (PriorityOf(record.Flow) <= stratum.Threshold)
            {
                return;
            }
        }

        Append(record);
    }

    private void Append(in GroupRecord record)
    {
        if (_records.Count == _limit)
        {
            Thin();
        }

        _records.Add() = record;
    }

    private void MergeFrom(GroupSample part)
    {
        if (part.Strata is null)
        {
            for (var row = 0; row < part.Records.Count; row++)
            {
                AddSlowly(part.Records[row]);
            }

            return;
        }

        var strata = _strata ?? CountStrata();
        _quota = Math.Min(_quota, part.Quota);
        foreach (var (index, theirs) in part.Strata.Index())
        {
            strata[index].Records += theirs.Records;
            strata[index].Threshold = Math.Max(strata[index].Threshold, theirs.Threshold);
        }

        for (var row = 0; row < part.Records.Count; row++)
        {
            Append(part.Records[row]);
        }
    }

    private Stratum[] CountStrata()
    {
        _strata = new Stratum[2 * StrataOfEachKind];
        for (var row = 0; row < _records.Count; row++)
        {
            ref readonly var record = ref _records[row];
            _strata[StratumOf(key, record.Flow)].Records += (double)record.Weight * record.Copies;
        }

        return _strata;
    }

    /// <summary>Shrinks the sample to at most half of the limit, sorted by descending priority.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Thin()
    {
        var (strata, count) = (_strata!, _records.Count);
        var priorities = ArrayPool<double>.Shared.Rent(count);
        var order = ArrayPool<int>.Shared.Rent(count);
        var strataByRow = ArrayPool<byte>.Shared.Rent(count);
        for (var row = 0; row < count; row++)
        {
            priorities[row] = PriorityOf(_records[row].Flow);
            strataByRow[row] = (byte)StratumOf(key, _records[row].Flow);
        }

        PriorityRadixSort.Sort(priorities.AsSpan(0, count), order);
        var distinctRows = order.AsSpan(0, JoinCopies(order.AsSpan(0, count), priorities));
        LowerQuota(distinctRows, strataByRow);

        var kept = new PooledRecordList();
        Span<int> taken = stackalloc int[strata.Length];
        foreach (var row in distinctRows)
        {
            ref var stratum = ref strata[strataByRow[row]];
            if (taken[strataByRow[row]]++ < _quota)
            {
                kept.Add() = _records[row];
            }
            else
            {
                stratum.Threshold = Math.Max(stratum.Threshold, priorities[row]);
            }
        }

        _records.Release();
        _records = kept;
        ArrayPool<double>.Shared.Return(priorities);
        ArrayPool<int>.Shared.Return(order);
        ArrayPool<byte>.Shared.Return(strataByRow);
    }

    /// <summary>Identical records share one entry, so they cannot fill the sample.</summary>
    /// <returns>How many rows are left at the start of the order.</returns>
    private int JoinCopies(Span<int> order, double[] priorities)
    {
        var distinct = 0;
        foreach (var row in order)
        {
            if (distinct > 0 && priorities[order[distinct - 1]] == priorities[row])
            {
                _records[order[distinct - 1]].Copies += _records[row].Copies;
            }
            else
            {
                order[distinct++] = row;
            }
        }

        return distinct;
    }

    private void LowerQuota(ReadOnlySpan<int> rows, byte[] strataByRow)
    {
        var counts = new int[_strata!.Length];
        foreach (var row in rows)
        {
            counts[strataByRow[row]]++;
        }

        while (counts.Sum(count => Math.Min(count, _quota)) > _limit / 2)
        {
            _quota -= _quota / 8;
        }
    }
}
