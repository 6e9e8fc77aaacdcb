using Anomaly.Detectors.Summaries;

namespace Anomaly.Actors.Live;

/// <summary>
/// Merges the nodes' shares of a partition, and knows how far each node has told. It has no clock and sends nothing.
/// </summary>
internal sealed class Gathering
{
    private const long Finished = long.MaxValue;

    private readonly SortedDictionary<long, BinSummary> _bins = [];

    /// <summary>Null for a node that has no time yet, and so no bins.</summary>
    private readonly Dictionary<string, long?> _toldUntil = [];

    /// <summary>Those that are not waited for, until they catch up.</summary>
    private readonly HashSet<string> _lagging = [];

    private long _wholeFrom;

    public long FirstOpen { get; private set; }

    public bool HasBins => _bins.Count > 0;

    /// <summary>Whether at least half of the nodes are ahead of the slowest. One wrong clock cannot say so.</summary>
    public bool IsHeldUp => Awaited().ToArray() is [_, ..] awaited && awaited[awaited.Length / 2] > awaited[0];

    /// <summary>Every node that is waited for has told of all bins before this.</summary>
    private long Frontier => Awaited().DefaultIfEmpty(FirstOpen).First();

    /// <param name="nextBin">The first bin that cannot have lost anything with a node that has gone.</param>
    public void Meet(IReadOnlyCollection<string> members, long nextBin)
    {
        foreach (var gone in _toldUntil.Keys.Except(members).ToArray())
        {
            _toldUntil.Remove(gone);
            _lagging.Remove(gone);
            _wholeFrom = Math.Max(_wholeFrom, Math.Max(nextBin, FirstOpen + 1));
        }

        foreach (var member in members)
        {
            _toldUntil.TryAdd(member, FirstOpen);
        }
    }

    /// <summary>Only the slowest are asked, so a fast node's bins wait on its own shelf and not here.</summary>
    public List<(string Member, long From)> Questions()
    {
        var frontier = Math.Max(FirstOpen, Frontier);
        return
        [
            .. _toldUntil
                .Where(each => each.Value != Finished && !(each.Value > frontier))
                .Select(each => (each.Key, Math.Max(FirstOpen, each.Value ?? 0))),
        ];
    }

    public void Add(string member, Share share)
    {
        // Another node judged these before the partition moved here.
        FirstOpen = Math.Max(FirstOpen, share.JudgedBefore);
        _wholeFrom = Math.Max(_wholeFrom, share.WholeFrom);
        _toldUntil[member] = _toldUntil[member] > share.Until ? _toldUntil[member] : share.Until;
        foreach (var bin in share.Bins)
        {
            _bins[bin.Bin] = _bins.GetValueOrDefault(bin.Bin)?.Merge(bin) ?? bin;
        }
    }

    public void GiveUpOnSlowest()
    {
        var frontier = Frontier;
        _lagging.UnionWith(_toldUntil.Where(each => each.Value == frontier).Select(each => each.Key));
    }

    /// <returns>Null if no further bin is whole; otherwise the bins up to the new <see cref="FirstOpen"/>.</returns>
    public BinSummary[]? TryClose()
    {
        var frontier = Frontier == Finished ? _bins.Keys.LastOrDefault() + 1 : Frontier;
        if (frontier <= FirstOpen)
        {
            return null;
        }

        _lagging.RemoveWhere(member => _toldUntil[member] >= frontier);
        var wholeBefore = _lagging.Min(member => _toldUntil[member]) ?? frontier;
        var closing = _bins.Values.TakeWhile(bin => bin.Bin < frontier).ToArray();
        Array.ForEach(closing, bin => _bins.Remove(bin.Bin));
        var fresh = closing.Where(bin => bin.Bin >= FirstOpen && bin.CountSampled() > 0).ToArray();
        FirstOpen = frontier;
        return Array.ConvertAll(
            fresh, bin => bin.Bin < _wholeFrom || bin.Bin >= wholeBefore ? bin with { IsDamaged = true } : bin);
    }

    public IEnumerable<(string Member, long HeardBefore)> Heard() =>
        _toldUntil.Select(each => (each.Key, each.Value ?? 0));

    private IOrderedEnumerable<long> Awaited() =>
        _toldUntil.Where(each => !_lagging.Contains(each.Key)).Select(each => each.Value).OfType<long>().Order();
}
