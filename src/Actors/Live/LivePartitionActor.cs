using Akka.Actor;
using Akka.Event;
using Anomaly.Actors.Detection;
using Anomaly.Actors.Nodes;
using Anomaly.Detectors;

namespace Anomaly.Actors.Live;

/// <summary>
/// Runs one partition in the service; in a cluster it is a sharded entity. It loads the models, passes one round at a
/// time to the detection actors, and saves the models for the next node before it stops.
/// </summary>
internal sealed class LivePartitionActor : ReceiveActor, IWithUnboundedStash, IDisposable
{
    private readonly string _name;
    private readonly IPartitionHost _host;
    private readonly LiveClock _clock;
    private readonly BinFetcher _fetcher;
    private readonly CancellationTokenSource _leaving = new();
    private readonly Queue<IActorRef> _samplingNodes = new();
    private IActorRef _detection = ActorRefs.Nobody;
    private bool _canSave;
    private bool _isUnsaved;
    private bool _isLastRound;
    private long? _nextSave;

    public LivePartitionActor(string name, IPartitionHost host, IServiceNode node, LiveClock clock)
    {
        (_name, _host, _clock) = (name, host, clock);
        _fetcher = new BinFetcher(name, node, clock);
        Context.System.EventStream.Subscribe<DetectionSettings>(Self);
        Task.Run(() => host.LoadAsync(name)).PipeTo(Self);

        Receive<LoadedModels>(Begin);
        Receive<Status.Failure>(failure => Fail(failure.Cause));
        Receive<WakePartition>(_ => { });
        Receive<HandOver>(_ => Context.Stop(Self));
        ReceiveAny(_ => Stash.Stash());
    }

    /// <summary>Its size is bounded by the senders' limits on messages in flight.</summary>
    public IStash Stash { get; set; } = null!;

    public void Dispose()
    {
        _leaving.Dispose();
        _fetcher.Dispose();
    }

    protected override void PreRestart(Exception reason, object message)
    {
        Fail(reason);
        base.PreRestart(reason, message);
    }

    protected override void PostStop()
    {
        _leaving.Cancel();
        _host.OnPartitionStopped(_name);
    }

    private void Begin(LoadedModels loaded)
    {
        var self = Self;
        Action<IVotingResult> onResult = result => self.Tell(result);
        _host.OnWarmUpProgress(_name, loaded.Models.WarmUp.BinsLeft);
        _detection =
            Context.ActorOf(Props.Create<PartitionActor>(loaded.Models, onResult, new Action<Exception>(Fail)));

        // Stop when the store is back. The next wake-up restarts the partition with the stored models.
        loaded.StoreIsBack?.PipeTo(Self, success: () => HandOver.Instance);
        _canSave = loaded.StoreIsBack is null;
        Become(Running);
        Stash.UnstashAll();
        FetchNextRound();
    }

    private void Running()
    {
        Receive<WakePartition>(wakeUp => wakeUp.HasBins, _ => _fetcher.Wake());
        Receive<WakePartition>(_ => { });
        Receive<DetectionRound>(Evaluate);
        Receive<RoundResult>(Report);
        Receive<SampleBatchMessage>(_ => !_leaving.IsCancellationRequested, sampleBatch =>
        {
            _samplingNodes.Enqueue(Sender);
            _detection.Tell(sampleBatch.Samples);
        });
        Receive<SampleBatchMessage>(_ => Sender.Tell(new Receipt(IsTaken: false)));
        Receive<FastPathResult>(result =>
        {
            Array.ForEach(result.Incidents, _host.OnIncident);
            _samplingNodes.Dequeue().Tell(new Receipt(IsTaken: true));
        });
        Receive<InspectPartition>(inspect => _detection.Forward(inspect));
        Receive<TrainOnAnomaly>(message => _detection.Tell(message.Anomaly));
        Receive<DetectionSettings>(settings => _detection.Tell(settings));
        Receive<HandOver>(_ => _leaving.Cancel());
        Receive<Status.Failure>(failure => Fail(failure.Cause));
    }

    private void FetchNextRound()
    {
        var stop = _leaving.Token;
        Task.Run(() => _fetcher.NextAsync(stop), CancellationToken.None).PipeTo(Self);
    }

    private void Evaluate(DetectionRound round)
    {
        var now = _clock.Width.StartOf(round.Watermark.FirstOpen);
        var interval = (long)_clock.Options.SaveEvery.TotalMilliseconds;
        _nextSave ??= now + interval;
        _isUnsaved |= round.Bins.Length > 0;
        _isLastRound = _leaving.IsCancellationRequested;
        var saves = _canSave && _isUnsaved && (_isLastRound || now >= _nextSave);
        if (saves)
        {
            (_isUnsaved, _nextSave) = (false, now + interval);
        }

        _detection.Tell(round with { Watermark = round.Watermark with { SavesModels = saves } });
    }

    private void Report(RoundResult result)
    {
        _host.OnWarmUpProgress(_name, result.WarmUpBinsLeft);
        _host.Report(_name, result.Health);
        Array.ForEach(result.Incidents, _host.OnIncident);
        Array.ForEach(result.Reports, _host.OnBinClosed);
        if (result.Saved is { } snapshot)
        {
            _host.Save(_name, snapshot);
        }

        _fetcher.Acknowledge();
        if (_isLastRound)
        {
            _host.FlushAsync().PipeTo(Self, success: () => PoisonPill.Instance);
        }
        else
        {
            FetchNextRound();
        }
    }

    private void Fail(Exception cause)
    {
        if (cause is not OperationCanceledException)
        {
            _host.OnFailure(new PipelineException(cause));
        }
    }
}
