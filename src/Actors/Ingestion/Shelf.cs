using Anomaly.Actors.Live;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Actors.Ingestion;

/// <summary>
/// One node's closed bins of a partition. They stay until they are judged, so a lost message or a partition that moves
/// loses none. When too many wait, the oldest are given up and counted. Any thread may call it.
/// </summary>
internal sealed class Shelf(long closedBefore)
{
    public const int MostBins = 1024;

    /// <summary>As in one bin of a busy link.</summary>
    public const int MostSampledInShare = 16_384;

    public const int MostBinsInShare = 64;

    /// <summary>About 16 MB.</summary>
    private const int MostSampled = 8 * MostSampledInShare;

    private readonly Lock _gate = new();
    private readonly SortedDictionary<long, BinSummary> _bins = [];
    private long _closedBefore = closedBefore;
    private long _wholeFrom;
    private long _shownBefore;
    private long _judgedBefore;
    private int _sampled;

    /// <summary>The records of the bins that were given up, or judged without them.</summary>
    public long Uncollected { get; private set; }

    public bool HasClosedBins => Bins().Any(bin => bin.Bin < _closedBefore);

    /// <param name="closedBefore">Later bins are held back, and can still be given to another node.</param>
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

    /// <summary>False when it is too late, because the partition may have been told of that bin.</summary>
    public bool TryInherit(BinSummary bin)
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

    public Share Show(long from)
    {
        lock (_gate)
        {
            var (bins, sampled, until) = (new List<BinSummary>(), 0, _closedBefore);
            foreach (var bin in _bins.Values.Where(bin => bin.Bin >= from && bin.Bin < _closedBefore))
            {
                sampled += bin.CountSampled();
                if (sampled > MostSampledInShare || bins.Count == MostBinsInShare)
                {
                    until = bin.Bin;
                    break;
                }

                bins.Add(bin);
            }

            _shownBefore = Math.Max(_shownBefore, bins.Count > 0 ? bins[^1].Bin + 1 : 0);
            return new Share([.. bins], until, _wholeFrom, _judgedBefore);
        }
    }

    public void Discard(Judged judged)
    {
        lock (_gate)
        {
            _judgedBefore = Math.Max(_judgedBefore, judged.Before);
            foreach (var bin in _bins.Values.TakeWhile(bin => bin.Bin < judged.Before).ToArray())
            {
                Remove(bin.Bin, isLost: bin.Bin >= Math.Min(_shownBefore, judged.HeardBefore));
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

    public BinSummary[] HeldBack() => Array.FindAll(Bins(), bin => bin.Bin >= _closedBefore);

    public void Remove(long number, bool isLost)
    {
        lock (_gate)
        {
            if (_bins.Remove(number, out var bin))
            {
                _sampled -= bin.CountSampled();
                Uncollected += isLost ? bin.Records : 0;
            }
        }
    }

    private void Add(BinSummary bin)
    {
        if (bin.Bin < _judgedBefore)
        {
            Uncollected += bin.Records;
            return;
        }

        var merged = _bins.GetValueOrDefault(bin.Bin)?.Merge(bin) ?? bin;
        Remove(bin.Bin, isLost: false);
        _bins[bin.Bin] = merged;
        _sampled += merged.CountSampled();
        while (_sampled > MostSampled || _bins.Count > MostBins)
        {
            var oldest = _bins.Keys.First();
            Remove(oldest, isLost: oldest >= _shownBefore);
            _wholeFrom = Math.Max(_wholeFrom, oldest + 1);
        }
    }
}
