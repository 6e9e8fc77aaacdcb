using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Detectors.Summaries;

/// <summary>Turns flows, in any order, into a fixed-size summary of each bin.</summary>
public sealed class Summarizer(BinWidth width, IReadOnlyList<IgnoredTraffic>? ignored = null)
{
    private const int RecentBins = 16;

    private readonly Dictionary<long, OpenBin> _open = [];

    // Nearly every flow goes to one of a few neighbouring bins, so this cache avoids a dictionary lookup.
    private readonly OpenBin?[] _recent = new OpenBin?[RecentBins];
    private readonly IgnoredTraffic[] _ignored = [.. ignored ?? []];
    private long _firstOpen;

    /// <summary>
    /// The number of records that overlap an already closed bin. The part in that bin is dropped, not moved to a later
    /// bin.
    /// </summary>
    public long LateFlows { get; private set; }

    /// <summary>False to keep only the counters and the sample of the whole link.</summary>
    internal bool FeedsGroups { get; init; } = true;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(FlowBatch batch)
    {
        var weight = batch.Weight;
        OpenBin? last = null;
        foreach (ref readonly var flow in batch.Flows)
        {
            if (_ignored.Length > 0 && IgnoredTraffic.AnyMatches(_ignored, flow))
            {
                continue;
            }

            var tupleHash = FlowHash.OfTuple(flow);
            var recordHash = FlowHash.OfRecord(tupleHash, flow);

            // Most flows begin in the same bin as the previous flow, which saves a division.
            var number = flow.Start >= last?.Start && flow.Start < last.End ? last.Number : width.BinOf(flow.Start);
            if (number < _firstOpen)
            {
                LateFlows++;
                number = _firstOpen;
                if (flow.End <= width.StartOf(number))
                {
                    continue;
                }
            }

            var bin = last = Open(number);
            bin.Records += flow.Has(FlowTraits.Reply) ? 0 : 1;
            bin.Add(flow, tupleHash, recordHash, weight);
            while (flow.End > bin.End)
            {
                bin = Open(++number);
                bin.Add(flow, tupleHash, recordHash, weight);
            }
        }
    }

    /// <summary>
    /// Closes every bin before <paramref name="firstOpen"/>, and returns those with flows, oldest first.
    /// </summary>
    public BinSummary[] CloseBefore(long firstOpen)
    {
        _firstOpen = Math.Max(_firstOpen, firstOpen);
        Array.Clear(_recent);
        var closed = new List<BinSummary>();
        foreach (var (number, bin) in _open)
        {
            if (number < firstOpen)
            {
                closed.Add(bin.Close());
                _open.Remove(number);
            }
        }

        closed.Sort((left, right) => left.Bin.CompareTo(right.Bin));
        return [.. closed];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private OpenBin Open(long number)
    {
        ref var recent = ref _recent[(ulong)number % RecentBins];
        if (recent is null || recent.Number != number)
        {
            recent = FindOrCreate(number);
        }

        return recent;
    }

    private OpenBin FindOrCreate(long number)
    {
        if (!_open.TryGetValue(number, out var bin))
        {
            _open[number] = bin = new OpenBin(number, width, FeedsGroups);
        }

        return bin;
    }
}
