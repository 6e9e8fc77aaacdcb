using Akka.Actor;
using Anomaly.Actors.Detection;
using Anomaly.Actors.Live;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.FastPath;
using Anomaly.Detectors.Summaries;
using Anomaly.Ingest.Live;

namespace Anomaly.Actors.Ingestion;

/// <summary>What the feeds of one node have in common.</summary>
internal sealed record FeedContext(
    ActorSystem System, IActorRef Partitions, LiveClock Clock, SampleBatchSender SampleSender, Action<Exception> Fail)
{
    public bool IsMemoryShort { get; set; }
}

/// <summary>
/// Receives one node's flows of one partition, and never blocks. When its ingest actor is behind, it drops flows and
/// marks their bins as damaged.
/// </summary>
internal sealed class PartitionFeed : IIngestOwner
{
    /// <summary>Batches that may wait for the actor: a quarter of a second at a million flows a second.</summary>
    public const int InitialCredits = 256;

    private const int MaxBatchesInFlight = 2;

    private readonly Lock _gate = new();
    private readonly TaskCompletionSource _finished = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly FeedContext _context;
    private readonly IActorRef _actor;
    private readonly BinLossTracker _losses;
    private readonly LossCorrection _correction = new();
    private readonly bool _usesFastPath;
    private int _credits = InitialCredits;
    private int _batchesInFlight;
    private long _firstOpen;
    private bool _hasNewFlows;
    private Watermark? _finalWatermark;

    public PartitionFeed(string partition, DetectionSettings settings, FeedContext context)
    {
        (Partition, _context) = (partition, context);
        _usesFastPath = !context.Clock.Options.IsReplay && settings.Scope != DetectionScope.Link;
        _firstOpen = context.Clock.FirstOpen ?? 0;
        _losses = new BinLossTracker(settings.Bin);
        Buffer = new ClosedBinBuffer(_firstOpen);
        _actor = context.System.ActorOf(Props.Create<IngestActor>(settings, this));
        Send(new Watermark(_firstOpen));
        ApplySettings(settings);
    }

    public string Partition { get; }

    public ClosedBinBuffer Buffer { get; }

    /// <summary>How many records belonged, at least in part, to a bin that was already closed.</summary>
    public long LateFlows { get; private set; }

    /// <summary>Takes ownership of the batch. If the actor is behind, releases it and returns false.</summary>
    public bool TryAccept(FlowBatch batch, long now)
    {
        lock (_gate)
        {
            var hasRoom = Volatile.Read(ref _credits) > 0 && _finalWatermark is null;
            var isKept = hasRoom && !_context.IsMemoryShort;
            _losses.Count(now, batch.Count, isKept);
            _correction.Count(Environment.TickCount64, hasRoom ? batch.Count : 0, hasRoom ? 0 : batch.Count);
            if (hasRoom)
            {
                batch.Weight *= _correction.Factor;
                _hasNewFlows = true;
                Interlocked.Decrement(ref _credits);
                Send(isKept ? batch : new FastPathOnly(batch));
                return isKept;
            }
        }

        batch.Release();
        return false;
    }

    /// <param name="share">The fraction of the last second's datagrams that the kernel dropped.</param>
    public void RecordKernelLoss(double share, long now)
    {
        lock (_gate)
        {
            _losses.CountKernelLoss(now, share);
        }
    }

    /// <summary>Requests a sample batch if new flows have arrived, and closes the bins that are due.</summary>
    public void Tick(long now)
    {
        lock (_gate)
        {
            var hasRoom = Volatile.Read(ref _batchesInFlight) < MaxBatchesInFlight && _context.SampleSender.HasRoom;
            if (_hasNewFlows && hasRoom && _usesFastPath)
            {
                _hasNewFlows = false;
                Interlocked.Increment(ref _batchesInFlight);
                Send(new SampleBatchDue(now));
            }

            if (_finalWatermark is null && _context.Clock.FirstOpenAt(now) is var firstOpen && firstOpen > _firstOpen)
            {
                _firstOpen = firstOpen;
                Send(new Watermark(firstOpen));
            }
        }
    }

    /// <summary>Applies changed limits to the target sampler.</summary>
    public void ApplySettings(DetectionSettings settings)
    {
        if (_usesFastPath)
        {
            Send(settings);
        }
    }

    public void SendWakeUp() =>
        _context.Partitions.Tell(new WakePartition(Partition, Buffer.HasClosedBins), ActorRefs.NoSender);

    /// <summary>
    /// Stops accepting flows, and moves the incomplete open bins to the closed-bin buffer, which holds them back for a
    /// handoff.
    /// </summary>
    public Task FinishAsync()
    {
        lock (_gate)
        {
            if (_finalWatermark is null)
            {
                _finalWatermark = new Watermark(Math.Max(_firstOpen + 1, _context.Clock.NextBin));
                Send(_finalWatermark);
            }
        }

        return _finished.Task;
    }

    void IIngestOwner.ReturnCredit() => Interlocked.Increment(ref _credits);

    void IIngestOwner.Take(DetectionRound round, long lateFlows)
    {
        LateFlows = lateFlows;
        if (ReferenceEquals(round.Watermark, _finalWatermark))
        {
            Buffer.Put(round.Bins.Select(bin => bin with { IsDamaged = true }), closedBefore: 0);
            _finished.TrySetResult();
            return;
        }

        Buffer.Put(WithLosses(round), round.Watermark.FirstOpen);
        SendWakeUp();
    }

    void IIngestOwner.Take(SampleBatch? sampleBatch) => _ = SendAsync(sampleBatch);

    void IIngestOwner.Fail(Exception cause)
    {
        _finished.TrySetResult();
        _context.Fail(cause);
    }

    /// <summary>Also marks a bin of which this node lost all flows, because other nodes may have flows in it.</summary>
    private BinSummary[] WithLosses(DetectionRound round)
    {
        lock (_gate)
        {
            return [.. round.Bins, .. _losses.Close(round.Watermark.FirstOpen).Select(BinSummary.Lost)];
        }
    }

    private async Task SendAsync(SampleBatch? sampleBatch)
    {
        if (sampleBatch is not null)
        {
            await _context.SampleSender.SendAsync(new SampleBatchMessage(Partition, sampleBatch));
        }

        Interlocked.Decrement(ref _batchesInFlight);
    }

    private void Send(object message) => _actor.Tell(message, ActorRefs.NoSender);
}
