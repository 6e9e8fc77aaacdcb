using System.Collections.Concurrent;
using Anomaly.Actors.Live;
using Anomaly.Actors.Nodes;
using Anomaly.Core;
using Anomaly.Detectors;

namespace Anomaly.Actors.Ingestion;

/// <summary>The feeds of one node, and its answers to the partitions. A feed starts with its first flows.</summary>
internal sealed class Feeds(FeedSite site, DetectionSettings settings)
{
    private readonly Lock _gate = new();
    private readonly ConcurrentDictionary<string, Feed> _feeds = [];
    private DetectionSettings _settings = settings;

    /// <summary>Whatever was sent before this node began to listen may be lost.</summary>
    private long _wholeFrom = site.Clock.NextBin;

    private bool _isFinishing;

    public IEnumerable<Feed> All => _feeds.Select(each => each.Value);

    public Feed Of(string partition)
    {
        if (_feeds.TryGetValue(partition, out var feed))
        {
            return feed;
        }

        lock (_gate)
        {
            feed = _feeds.GetOrAdd(partition, _ => new Feed(partition, _settings, site));
            feed.Knock();
            return feed;
        }
    }

    public void Follow(DetectionSettings changed)
    {
        lock (_gate)
        {
            _settings = changed;
            All.ToList().ForEach(feed => feed.Follow(changed));
        }
    }

    /// <summary>A node has gone, and its exporters' flows take a while to find another.</summary>
    public void MarkOpenBins()
    {
        lock (_gate)
        {
            _wholeFrom = Math.Max(_wholeFrom, site.Clock.NextBin);
        }
    }

    public Share Answer(Collect collect)
    {
        lock (_gate)
        {
            var share = _feeds.GetValueOrDefault(collect.Partition)?.Shelf.Show(collect.From)
                ?? new Share([], _isFinishing ? long.MaxValue : site.Clock.FirstOpen, WholeFrom: 0, JudgedBefore: 0);
            return share with { WholeFrom = Math.Max(share.WholeFrom, _wholeFrom) };
        }
    }

    public void Hear(Judged judged) => _feeds.GetValueOrDefault(judged.Partition)?.Shelf.Discard(judged);

    public Receipt Answer(Bequest bequest)
    {
        lock (_gate)
        {
            var canKeep = !_isFinishing && site.Clock.Now is not null;
            return new Receipt(canKeep && Of(bequest.Partition).Shelf.TryInherit(bequest.Bin));
        }
    }

    public Task FinishAsync()
    {
        lock (_gate)
        {
            _isFinishing = true;
            return Task.WhenAll(All.Select(feed => feed.FinishAsync()));
        }
    }

    public bool TryAccept(string partition, FlowBatch batch) => Of(partition).TryAccept(batch, site.Clock.Now ?? 0);
}
