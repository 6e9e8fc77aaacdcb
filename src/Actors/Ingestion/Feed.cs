using Akka.Actor;
using Anomaly.Actors.Detection;
using Anomaly.Actors.Live;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.Alarms;
using Anomaly.Detectors.Summaries;
using Anomaly.Ingest.Live;

namespace Anomaly.Actors.Ingestion;

/// <summary>What the feeds of one node have in common.</summary>
internal sealed record FeedSite(
    ActorSystem System, IActorRef Partitions, LiveClock Clock, GlancePost Post, Action<Exception> Fail);

/// <summary>
/// One node's flows of one partition, as a sink that never waits: when its actor is behind, it drops flows and marks
/// their bins.
/// </summary>
internal sealed class Feed : IIngestOwner
{
    /// <summary>A quarter of a second at a million flows a second.</summary>
    public const int InitialCredits = 256;

    private const int MostGlancesUnderWay = 2;

    private readonly Lock _gate = new();
    private readonly TaskCompletionSource _finished = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly FeedSite _site;
    private readonly IActorRef _actor;
    private readonly LossLedger _losses;
    private readonly LossCorrection _correction = new();
    private int _credits = InitialCredits;
    private int _glancesUnderWay;
    private long _firstOpen;
    private bool _hasNews;
    private Watermark? _last;

    public Feed(string partition, DetectionSettings settings, FeedSite site)
    {
        (Partition, _site) = (partition, site);
        _firstOpen = site.Clock.FirstOpen ?? 0;
        _losses = new LossLedger(settings.Bin);
        Shelf = new Shelf(_firstOpen);
        _actor = site.System.ActorOf(Props.Create<IngestActor>(settings, this));
        Send(new Watermark(_firstOpen));
        Follow(settings);
    }

    public string Partition { get; }

    public Shelf Shelf { get; }

    /// <summary>How many records had a share in a bin that was closed.</summary>
    public long LateFlows { get; private set; }

    /// <summary>Takes the batch over, or releases it and returns false when there is no room.</summary>
    public bool TryAccept(FlowBatch batch, long now)
    {
        lock (_gate)
        {
            var hasRoom = Volatile.Read(ref _credits) > 0 && _last is null;
            _losses.Count(now, batch.Count, hasRoom);
            _correction.Count(Environment.TickCount64, hasRoom ? batch.Count : 0, hasRoom ? 0 : batch.Count);
            if (hasRoom)
            {
                batch.Weight *= _correction.Factor;
                _hasNews = true;
                Interlocked.Decrement(ref _credits);
                Send(batch);
                return true;
            }
        }

        batch.Release();
        return false;
    }

    /// <param name="share">Of the last second's datagrams.</param>
    public void NoteLoss(double share, long now)
    {
        lock (_gate)
        {
            _losses.CountKernelLoss(now, share);
        }
    }

    /// <summary>Looks at the open bin if anything has come, and closes the bins that are due.</summary>
    public void Tick(long now)
    {
        lock (_gate)
        {
            var hasRoom = Volatile.Read(ref _glancesUnderWay) < MostGlancesUnderWay && _site.Post.HasRoom;
            if (_hasNews && hasRoom && !_site.Clock.Options.IsReplay)
            {
                _hasNews = false;
                Interlocked.Increment(ref _glancesUnderWay);
                Send(new GlanceDue(now));
            }

            if (_last is null && _site.Clock.FirstOpenAt(now) is var firstOpen && firstOpen > _firstOpen)
            {
                _firstOpen = firstOpen;
                Send(new Watermark(firstOpen));
            }
        }
    }

    /// <summary>Takes over the limits.</summary>
    public void Follow(DetectionSettings settings)
    {
        if (!_site.Clock.Options.IsReplay)
        {
            Send(settings);
        }
    }

    public void Knock() => _site.Partitions.Tell(new Knock(Partition, Shelf.HasClosedBins), ActorRefs.NoSender);

    /// <summary>Takes no more flows, and puts the open bins on the shelf as far as they got, held back.</summary>
    public Task FinishAsync()
    {
        lock (_gate)
        {
            if (_last is null)
            {
                _last = new Watermark(Math.Max(_firstOpen + 1, _site.Clock.NextBin));
                Send(_last);
            }
        }

        return _finished.Task;
    }

    void IIngestOwner.ReturnCredit() => Interlocked.Increment(ref _credits);

    void IIngestOwner.Take(Round round, long lateFlows)
    {
        LateFlows = lateFlows;
        if (ReferenceEquals(round.Watermark, _last))
        {
            Shelf.Put(round.Bins.Select(bin => bin with { IsDamaged = true }), closedBefore: 0);
            _finished.TrySetResult();
            return;
        }

        Shelf.Put(WithLosses(round), round.Watermark.FirstOpen);
        Knock();
    }

    void IIngestOwner.Take(Glance? glance) => _ = SendAsync(glance);

    void IIngestOwner.Fail(Exception cause)
    {
        _finished.TrySetResult();
        _site.Fail(cause);
    }

    /// <summary>A bin that this node has lost whole is marked too, as other nodes may have flows in it.</summary>
    private BinSummary[] WithLosses(Round round)
    {
        lock (_gate)
        {
            return [.. round.Bins, .. _losses.Close(round.Watermark.FirstOpen).Select(BinSummary.Lost)];
        }
    }

    private async Task SendAsync(Glance? glance)
    {
        if (glance is not null)
        {
            await _site.Post.SendAsync(new GlanceAt(Partition, glance));
        }

        Interlocked.Decrement(ref _glancesUnderWay);
    }

    private void Send(object message) => _actor.Tell(message, ActorRefs.NoSender);
}
