using System.Diagnostics;
using Akka.Actor;
using Anomaly.Actors.Detection;
using Anomaly.Actors.HostGroups;
using Anomaly.Actors.Ingestion;
using Anomaly.Actors.Nodes;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.Senatus;
using Anomaly.Ingest.Live;

namespace Anomaly.Actors.Live;

/// <summary>
/// One node's part in live detection: it summarizes the flows that it receives, and runs detection on the partitions
/// that are placed on it. A service on one machine is a single such node.
/// </summary>
public sealed partial class LiveDetection : ILiveSink
{
    private static readonly TimeSpan WakeUpInterval = TimeSpan.FromSeconds(1);

    private readonly IServiceNode _node;
    private readonly LiveClock _clock;
    private readonly IActorRef _partitions;
    private readonly FeedContext _context;
    private readonly PartitionFeeds _feeds;
    private readonly PartitionCombiner? _combiner;
    private readonly Stopwatch _sinceWakeUp = Stopwatch.StartNew();
    private IReadOnlyList<string> _members = [];

    internal LiveDetection(
        IServiceNode node, DetectionSettings settings, LiveOptions options, IPartitionHost host, TimeProvider time)
    {
        _node = node;
        _clock = new LiveClock(settings.Bin, options, time);
        var ranges = node.StartRanges(id => Props.Create<ShardedRangeActor>(RangeId.Parse(id), host, node));
        _partitions = node.StartPartitions(name => Props.Create<LivePartitionActor>(name, host, node, _clock, ranges));
        _context = new FeedContext(node.System, _partitions, _clock, new SampleBatchSender(_partitions), Fail);
        _feeds = new PartitionFeeds(_context, settings);
        _combiner = options.IsPartitioned ? new PartitionCombiner(_feeds) : null;
        node.Router.Handle<FetchBins>(_feeds.Answer);
        node.Router.Handle<FetchGroupRecords>(_feeds.Answer);
        node.Router.Handle<BinHandoff>(_feeds.Answer);
        node.Router.Subscribe<BinsEvaluated>(_feeds.Acknowledge);

        void Fail(Exception cause)
        {
            if (cause is not OperationCanceledException)
            {
                host.OnFailure(new PipelineException(cause));
            }
        }
    }

    public long Uncollected => _feeds.All.Sum(feed => feed.Buffer.Uncollected) + (_combiner?.Refused ?? 0);

    /// <summary>
    /// For each partition that this node has received flows for: how many records belonged, at least in part, to an
    /// already closed bin.
    /// </summary>
    public IReadOnlyDictionary<string, long> LateFlows => _feeds.All
        .Where(feed => feed.Partition != LiveOptions.AllHosts)
        .ToDictionary(feed => feed.Partition, feed => feed.LateFlows);

    /// <summary>While true, flows reach only the fast path. They count as refused, and their bins as damaged.</summary>
    internal bool IsMemoryShort
    {
        get => _context.IsMemoryShort;
        set => _context.IsMemoryShort = value;
    }

    public bool TryAccept(string partition, FlowBatch batch)
    {
        var hasAdvanced = _clock.Observe(batch);
        _combiner?.Add(batch);
        var isAccepted = _feeds.TryAccept(partition, batch);
        if (hasAdvanced)
        {
            ForEachFeed((feed, now) => feed.Tick(now));
        }

        return isAccepted;
    }

    public void NoteLoss(double share) => ForEachFeed((feed, now) => feed.RecordKernelLoss(share, now));

    /// <summary>To be called about ten times a second, by one thread.</summary>
    public void Tick()
    {
        var members = _node.Members;
        if (_members.Except(members).Any())
        {
            _feeds.MarkOpenBinsDamaged();
        }

        _members = members;
        ForEachFeed((feed, now) => feed.Tick(now));
        if (_sinceWakeUp.Elapsed >= WakeUpInterval)
        {
            _sinceWakeUp.Restart();
            ForEachFeed((feed, _) => feed.SendWakeUp());
        }
    }

    /// <summary>Starts a partition on the node where it belongs, even if it has no flows.</summary>
    public void Wake(string partition) =>
        _partitions.Tell(new WakePartition(partition, HasBins: false), ActorRefs.NoSender);

    /// <summary>Applies changed networks and limits.</summary>
    public void Follow(DetectionSettings settings)
    {
        _feeds.ApplySettings(settings);
        _node.System.EventStream.Publish(settings);
    }

    public void Teach(string partition, LabelledAnomaly anomaly) =>
        _partitions.Tell(new TrainOnAnomaly(partition, anomaly), ActorRefs.NoSender);

    /// <summary>Starts the partition if it is not running, so pass only names of known partitions.</summary>
    /// <returns>Null if its node does not answer.</returns>
    public Task<Inspection?> InspectAsync(string partition) =>
        ActorRequests.AskOrNull<Inspection>(_partitions, new InspectPartition(partition), Inspection.RequestTimeout);

    /// <summary>Stops accepting flows, and drains those that this node holds. Active incidents stay active.</summary>
    public Task FinishAsync()
    {
        _combiner?.Flush();
        return new NodeShutdownDrain(_feeds, _node).ExecuteAsync();
    }

    private void ForEachFeed(Action<PartitionFeed, long> action)
    {
        if (_clock.Now is not { } now)
        {
            return;
        }

        _combiner?.Flush();
        foreach (var feed in _feeds.All)
        {
            action(feed, now);
        }
    }
}
