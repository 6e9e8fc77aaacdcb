using System.Diagnostics;
using Akka.Actor;
using Anomaly.Actors.Detection;
using Anomaly.Actors.Ingestion;
using Anomaly.Actors.Nodes;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.Senatus;
using Anomaly.Ingest.Live;

namespace Anomaly.Actors.Live;

/// <summary>
/// One node's part in live detection: it summarizes the flows that come to it, and judges the partitions that are
/// placed on it. A service on one machine is a single such node.
/// </summary>
public sealed class LiveDetection : ILiveSink
{
    private static readonly TimeSpan KnockEvery = TimeSpan.FromSeconds(1);

    private readonly INode _node;
    private readonly LiveClock _clock;
    private readonly IActorRef _partitions;
    private readonly Feeds _feeds;
    private readonly Stopwatch _sinceKnocks = Stopwatch.StartNew();
    private IReadOnlyList<string> _members = [];

    public LiveDetection(
        INode node, DetectionSettings settings, LiveOptions options, IPartitionHome home, TimeProvider time)
    {
        _node = node;
        _clock = new LiveClock(settings.Bin, options, time);
        _partitions = node.StartPartitions(name => Props.Create<LivePartitionActor>(name, home, node, _clock));
        _feeds = new Feeds(new FeedSite(node.System, _partitions, _clock, new GlancePost(_partitions), Fail), settings);
        node.Switchboard.Answer<Collect>(_feeds.Answer);
        node.Switchboard.Answer<Bequest>(_feeds.Answer);
        node.Switchboard.Hear<Judged>(_feeds.Hear);

        void Fail(Exception cause)
        {
            if (cause is not OperationCanceledException)
            {
                home.Failed(new PipelineException(cause));
            }
        }
    }

    public long Uncollected => _feeds.All.Sum(feed => feed.Shelf.Uncollected);

    /// <summary>Of the partitions that this node has had flows of: the records with a share in a closed bin.</summary>
    public IReadOnlyDictionary<string, long> LateFlows =>
        _feeds.All.ToDictionary(feed => feed.Partition, feed => feed.LateFlows);

    public bool TryAccept(string partition, FlowBatch batch)
    {
        var hasAdvanced = _clock.Observe(batch);
        var isAccepted = _feeds.TryAccept(partition, batch);
        if (hasAdvanced)
        {
            ForEachFeed((feed, now) => feed.Tick(now));
        }

        return isAccepted;
    }

    public void NoteLoss(double share) => ForEachFeed((feed, now) => feed.NoteLoss(share, now));

    /// <summary>To be called about ten times a second, by one thread.</summary>
    public void Tick()
    {
        var members = _node.Members;
        if (_members.Except(members).Any())
        {
            _feeds.MarkOpenBins();
        }

        _members = members;
        ForEachFeed((feed, now) => feed.Tick(now));
        if (_sinceKnocks.Elapsed >= KnockEvery)
        {
            _sinceKnocks.Restart();
            ForEachFeed((feed, _) => feed.Knock());
        }
    }

    /// <summary>Starts a partition that may have no flows, on whichever node it belongs.</summary>
    public void Wake(string partition) => _partitions.Tell(new Knock(partition, HasBins: false), ActorRefs.NoSender);

    /// <summary>Takes over the networks and the limits.</summary>
    public void Follow(DetectionSettings settings)
    {
        _feeds.Follow(settings);
        _node.System.EventStream.Publish(settings);
    }

    public void Teach(string partition, LabelledAnomaly anomaly) =>
        _partitions.Tell(new Lesson(partition, anomaly), ActorRefs.NoSender);

    /// <summary>Starts the partition if it runs nowhere, so the name must be known.</summary>
    /// <returns>Null if its node does not answer.</returns>
    public Task<Inspection?> InspectAsync(string partition) =>
        Asking.OrNothing<Inspection>(_partitions, new Inspect(partition), Inspection.Patience);

    /// <summary>Takes no more flows, and passes on those that it has. Incidents that are active stay so.</summary>
    public Task FinishAsync() => new Testament(_feeds, _node).ExecuteAsync();

    private void ForEachFeed(Action<Feed, long> action)
    {
        if (_clock.Now is not { } now)
        {
            return;
        }

        foreach (var feed in _feeds.All)
        {
            action(feed, now);
        }
    }
}
