using System.Collections.Concurrent;
using Anomaly.Actors.HostGroups;
using Anomaly.Actors.Live;
using Anomaly.Actors.Nodes;
using Anomaly.Core;
using Anomaly.Detectors;

namespace Anomaly.Actors.Ingestion;

/// <summary>
/// Holds one node's feeds, and answers the partitions' requests for bins. A feed is created with its first flows.
/// </summary>
internal sealed class PartitionFeeds(FeedContext context, DetectionSettings settings)
{
    private readonly Lock _gate = new();
    private readonly ConcurrentDictionary<string, PartitionFeed> _feeds = [];
    private DetectionSettings _settings = settings;

    /// <summary>Earlier bins may lack flows that were sent before this node began to listen.</summary>
    private long _completeFrom = context.Clock.NextBin;

    private bool _isFinishing;

    public IEnumerable<PartitionFeed> All => _feeds.Select(each => each.Value);

    public PartitionFeed Of(string partition)
    {
        if (_feeds.TryGetValue(partition, out var feed))
        {
            return feed;
        }

        lock (_gate)
        {
            var scoped = _settings with { Scope = context.Clock.Options.ScopeOf(partition) };
            feed = _feeds.GetOrAdd(partition, _ => new PartitionFeed(partition, scoped, context));
            feed.SendWakeUp();
            return feed;
        }
    }

    public void ApplySettings(DetectionSettings changed)
    {
        lock (_gate)
        {
            _settings = changed;
            All.ToList().ForEach(feed => feed.ApplySettings(changed));
        }
    }

    /// <summary>Called when a node has left, because its exporters' flows take a while to reach another node.</summary>
    public void MarkOpenBinsDamaged()
    {
        lock (_gate)
        {
            _completeFrom = Math.Max(_completeFrom, context.Clock.NextBin);
        }
    }

    public FetchedBins Answer(FetchBins request)
    {
        lock (_gate)
        {
            var bins = _feeds.GetValueOrDefault(request.Partition)?.Buffer.Read(request.From)
                ?? new FetchedBins(
                    [], _isFinishing ? long.MaxValue : context.Clock.FirstOpen, WholeFrom: 0, JudgedBefore: 0);
            return bins with { WholeFrom = Math.Max(bins.WholeFrom, _completeFrom) };
        }
    }

    public GroupRecordsPart Answer(FetchGroupRecords request)
    {
        var (width, (partition, range)) = (context.Clock.Width, request.Range);
        var buffer = _feeds.GetValueOrDefault(partition)?.Buffer;
        return buffer?.ReadGroups(range, width.BinOf(request.From), width.BinOf(request.Until), request.Skip)
            ?? new GroupRecordsPart(Samples: null, IsLast: true);
    }

    public void Acknowledge(BinsEvaluated evaluated) =>
        _feeds.GetValueOrDefault(evaluated.Partition)?.Buffer.Discard(evaluated);

    public Receipt Answer(BinHandoff handoff)
    {
        lock (_gate)
        {
            var canKeep = !_isFinishing && context.Clock.Now is not null;
            return new Receipt(canKeep && Of(handoff.Partition).Buffer.TryAcceptHandoff(handoff.Bin));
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

    public bool TryAccept(string partition, FlowBatch batch) => Of(partition).TryAccept(batch, context.Clock.Now ?? 0);
}
