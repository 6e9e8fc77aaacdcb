using Anomaly.Detectors.Summaries;

namespace Anomaly.Actors.Live;

/// <summary>
/// Merges the bins that the nodes report for a partition, and tracks how far each node has reported. It has no clock
/// and sends nothing.
/// </summary>
/// <remarks>
/// Each node reports a bin number before which it has no more bins. The lowest of these is the frontier, and the merged
/// bins before it can close. A node that blocks the others for too long is marked as lagging, and is not waited for
/// until it catches up. A bin that may lack flows, because a node lagged, left or dropped bins, closes as damaged.
/// </remarks>
internal sealed class BinMerger
{
    private const long Finished = long.MaxValue;

    private readonly SortedDictionary<long, BinSummary> _bins = [];

    /// <summary>
    /// How far each node has reported. Null for a node whose clock has no time yet, and so has no bins.
    /// </summary>
    private readonly Dictionary<string, long?> _reportedUntil = [];

    /// <summary>Nodes that are not waited for until they catch up.</summary>
    private readonly HashSet<string> _lagging = [];

    /// <summary>The latest bin that each node has sent.</summary>
    private readonly Dictionary<string, long> _latestBins = [];

    private long _completeFrom;

    public long FirstOpen { get; private set; }

    public bool HasBins => _bins.Count > 0;

    /// <summary>
    /// Whether at least half of the nodes are ahead of the slowest. Requiring half keeps one fast clock from triggering
    /// this.
    /// </summary>
    public bool IsBlocked => Awaited().ToArray() is [_, ..] awaited && awaited[awaited.Length / 2] > awaited[0];

    /// <summary>Every node that is waited for has reported all bins before this one.</summary>
    private long Frontier => Awaited().DefaultIfEmpty(FirstOpen).First();

    /// <param name="nextBin">The first bin that cannot have lost flows because a node left.</param>
    public void UpdateMembers(IReadOnlyCollection<string> members, long nextBin)
    {
        foreach (var gone in _reportedUntil.Keys.Except(members).ToArray())
        {
            _reportedUntil.Remove(gone);
            _lagging.Remove(gone);
            _latestBins.Remove(gone);
            _completeFrom = Math.Max(_completeFrom, Math.Max(nextBin, FirstOpen + 1));
        }

        foreach (var member in members)
        {
            _reportedUntil.TryAdd(member, FirstOpen);
        }
    }

    /// <summary>Asks only the slowest nodes, so a fast node's bins wait in its own closed-bin buffer.</summary>
    public List<(string Member, long From)> NextRequests()
    {
        var frontier = Math.Max(FirstOpen, Frontier);
        return
        [
            .. _reportedUntil
                .Where(each => each.Value != Finished && !(each.Value > frontier))
                .Select(each => (each.Key, Math.Max(FirstOpen, each.Value ?? 0))),
        ];
    }

    public void Add(string member, FetchedBins reply)
    {
        // Another node evaluated these bins before the partition moved here.
        FirstOpen = Math.Max(FirstOpen, reply.JudgedBefore);
        _completeFrom = Math.Max(_completeFrom, reply.WholeFrom);
        _reportedUntil[member] = _reportedUntil[member] > reply.Until ? _reportedUntil[member] : reply.Until;
        foreach (var bin in reply.Bins)
        {
            _latestBins[member] = bin.Bin;
            _bins[bin.Bin] = _bins.GetValueOrDefault(bin.Bin)?.Merge(bin) ?? bin;
        }
    }

    public void GiveUpOnSlowest()
    {
        var frontier = Frontier;
        _lagging.UnionWith(_reportedUntil.Where(each => each.Value == frontier).Select(each => each.Key));
    }

    /// <returns>
    /// Null if no further bin is complete; otherwise the bins before the new <see cref="FirstOpen"/>.
    /// </returns>
    public BinSummary[]? TryClose()
    {
        var frontier = Frontier == Finished ? _bins.Keys.LastOrDefault() + 1 : Frontier;
        if (frontier <= FirstOpen)
        {
            return null;
        }

        _lagging.RemoveWhere(member => _reportedUntil[member] >= frontier);
        var completeBefore = _lagging.Min(member => _reportedUntil[member]) ?? frontier;
        var closing = _bins.Values.TakeWhile(bin => bin.Bin < frontier).ToArray();
        Array.ForEach(closing, bin => _bins.Remove(bin.Bin));
        var fresh = closing.Where(bin => bin.Bin >= FirstOpen && bin.CountSampled() > 0).ToArray();
        FirstOpen = frontier;
        return Array.ConvertAll(
            fresh, bin => bin.Bin < _completeFrom || bin.Bin >= completeBefore ? bin with { IsDamaged = true } : bin);
    }

    /// <summary>The nodes that may have records of this bin or a later one.</summary>
    public string[] SendersSince(long bin) =>
        [.. _latestBins.Where(each => each.Value >= bin).Select(each => each.Key).Order(StringComparer.Ordinal)];

    public IEnumerable<(string Member, long HeardBefore)> ReceivedByMember() =>
        _reportedUntil.Select(each => (each.Key, each.Value ?? 0));

    private IOrderedEnumerable<long> Awaited() =>
        _reportedUntil.Where(each => !_lagging.Contains(each.Key)).Select(each => each.Value).OfType<long>().Order();
}
