using Anomaly.Actors.HostGroups;
using Anomaly.Actors.Live;
using Anomaly.Detectors.HostGroups;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Actors.Ingestion;

/// <summary>
/// Holds one node's closed bins of a partition until they are evaluated, so that no bin is lost when a message is lost
/// or the partition moves. When it is full, it drops the oldest bins and counts their records. Thread-safe.
/// </summary>
internal sealed class ClosedBinBuffer(long closedBefore)
{
    public const int MaxBins = 1024;

    /// <summary>As many sampled flows as one bin of a busy link has.</summary>
    public const int MaxSampledPerReply = 16_384;

    public const int MaxBinsPerReply = 64;

    /// <summary>About 16 MB.</summary>
    private const int MaxSampled = 8 * MaxSampledPerReply;

    /// <summary>About 340 MB: two bins in which every group is full.</summary>
    private const int MaxGroupRecords = 3_000_000;

    private readonly Lock _gate = new();
    private readonly SortedDictionary<long, BinSummary> _bins = [];
    private long _closedBefore = closedBefore;
    private long _completeFrom;
    private long _sentBefore;
    private long _evaluatedBefore;
    private int _sampled;
    private int _groupRecords;

    /// <summary>The number of records in bins that were dropped, or were evaluated without this node's part.</summary>
    public long Uncollected { get; private set; }

    public bool HasClosedBins => Bins().Any(bin => bin.Bin < _closedBefore);

    /// <param name="closedBefore">Bins from this one on are held back, and can still be handed to another node.</param>
    public void Put(IEnumerable<BinSummary> bins, long closedBefore)
    {
        lock (_gate)
        {
            foreach (var bin in bins)
            {
                Add(bin);
            }

            _closedBefore = Math.Max(_closedBefore, closedBefore);
        }
    }

    /// <summary>
    /// Merges in a bin from a leaving node. Returns false if that bin is closed here, because the partition may already
    /// have fetched it.
    /// </summary>
    public bool TryAcceptHandoff(BinSummary bin)
    {
        lock (_gate)
        {
            if (bin.Bin >= _closedBefore)
            {
                Add(bin);
            }

            return bin.Bin >= _closedBefore;
        }
    }

    public FetchedBins Read(long from)
    {
        lock (_gate)
        {
            var (bins, sampled, until) = (new List<BinSummary>(), 0, _closedBefore);
            foreach (var bin in _bins.Values.Where(bin => bin.Bin >= from && bin.Bin < _closedBefore))
            {
                sampled += bin.CountSampled();
                if (sampled > MaxSampledPerReply || bins.Count == MaxBinsPerReply)
                {
                    until = bin.Bin;
                    break;
                }

                bins.Add(bin);
            }

            _sentBefore = Math.Max(_sentBefore, bins.Count > 0 ? bins[^1].Bin + 1 : 0);
            var sent = bins.Select(bin => bin with { Groups = [] });
            return new FetchedBins([.. sent], until, _completeFrom, _evaluatedBefore);
        }
    }

    /// <summary>As many of a range's samples in the given bins as fit in one message.</summary>
    public GroupRecordsPart ReadGroups(int range, long fromBin, long untilBin, int skip)
    {
        lock (_gate)
        {
            if (fromBin < _completeFrom)
            {
                return new GroupRecordsPart(Samples: null, IsLast: true);
            }

            var rest = _bins.Values
                .Where(bin => bin.Bin >= fromBin && bin.Bin < Math.Min(untilBin, _closedBefore))
                .SelectMany(bin => bin.Groups.Where(sample => HostGroupRange.NumberOf(sample.Key.Group) == range))
                .Skip(skip)
                .ToArray();
            var part = GroupSample.InParts(rest)[0];
            return new GroupRecordsPart(part, IsLast: part.Length == rest.Length);
        }
    }

    public void Discard(BinsEvaluated evaluated)
    {
        lock (_gate)
        {
            _evaluatedBefore = Math.Max(_evaluatedBefore, evaluated.Before);
            foreach (var bin in _bins.Values.TakeWhile(bin => bin.Bin < evaluated.Before).ToArray())
            {
                Remove(bin.Bin, isLost: bin.Bin >= Math.Min(_sentBefore, evaluated.HeardBefore));
            }
        }
    }

    public BinSummary[] Bins()
    {
        lock (_gate)
        {
            return [.. _bins.Values];
        }
    }

    /// <summary>A bin that the partition has fetched is not lost, even if it was never acknowledged.</summary>
    public void Clear()
    {
        lock (_gate)
        {
            Array.ForEach(Bins(), bin => Remove(bin.Bin, isLost: bin.Bin >= _sentBefore));
        }
    }

    public BinSummary[] HeldBack() => Array.FindAll(Bins(), bin => bin.Bin >= _closedBefore);

    public void Remove(long number, bool isLost)
    {
        lock (_gate)
        {
            if (_bins.Remove(number, out var bin))
            {
                _sampled -= bin.CountSampled();
                _groupRecords -= bin.CountGroupRecords();
                Uncollected += isLost ? bin.Records : 0;
            }
        }
    }

    private void Add(BinSummary bin)
    {
        if (bin.Bin < _evaluatedBefore)
        {
            Uncollected += bin.Records;
            return;
        }

        var merged = _bins.GetValueOrDefault(bin.Bin)?.Merge(bin) ?? bin;
        Remove(bin.Bin, isLost: false);
        _bins[bin.Bin] = merged;
        _sampled += merged.CountSampled();
        _groupRecords += merged.CountGroupRecords();
        while (_sampled > MaxSampled || _groupRecords > MaxGroupRecords || _bins.Count > MaxBins)
        {
            var oldest = _bins.Keys.First();
            Remove(oldest, isLost: oldest >= _sentBefore);
            _completeFrom = Math.Max(_completeFrom, oldest + 1);
        }
    }
}
