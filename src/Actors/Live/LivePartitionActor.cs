using System.Diagnostics;
using Akka.Actor;
using Akka.Event;
using Anomaly.Actors.Detection;
using Anomaly.Actors.HostGroups;
using Anomaly.Actors.Nodes;
using Anomaly.Actors.Snapshots;
using Anomaly.Detectors;

namespace Anomaly.Actors.Live;

/// <summary>
/// Runs one partition in the service; in a cluster it is a sharded entity. It loads the models, passes one round at a
/// time to the detection actors, and saves the models for the next node before it stops.
/// </summary>
internal sealed class LivePartitionActor : ReceiveActor, IWithUnboundedStash, IDisposable
{
    /// <summary>
    /// The most messages that wait for the models to load, and the most sample batches that wait for the voting actor.
    /// A sender stops waiting for its receipt after a while, so it cannot bound them.
    /// </summary>
    public const int MaxWaiting = 64;

    /// <summary>How long a round in progress may still wait for the host groups, once the node is leaving.</summary>
    private static readonly TimeSpan LastRoundTimeout = TimeSpan.FromSeconds(8);

    private static readonly TimeSpan RangeWakeUpInterval = TimeSpan.FromSeconds(2);

    private readonly string _name;
    private readonly IPartitionHost _host;
    private readonly LiveClock _clock;
    private readonly BinFetcher _fetcher;
    private readonly CancellationTokenSource _leaving = new();
    private readonly CancellationTokenSource _stopped = new();
    private readonly ShardedGroups? _groups;
    private readonly Stopwatch _sinceRangeWakeUp = new();
    private readonly Queue<IActorRef> _samplingNodes = new();
    private IActorRef _detection = ActorRefs.Nobody;
    private bool _canSave;
    private bool _isUnsaved;
    private bool _isLastRound;
    private long? _nextSave;

    public LivePartitionActor(string name, IPartitionHost host, IServiceNode node, LiveClock clock, IActorRef ranges)
    {
        (_name, _host, _clock) = (name, host, clock);
        var hasGroups = clock.Options.ScopeOf(name) != DetectionScope.Link;
        _groups = hasGroups ? new ShardedGroups(name, ranges, clock.Width, _stopped.Token) : null;
        _fetcher = new BinFetcher(name, node, clock, _groups);
        Context.System.EventStream.Subscribe<DetectionSettings>(Self);
        Task.Run(LoadAsync).PipeTo(Self);

        Receive<LoadedModels>(Begin);
        Receive<Status.Failure>(failure => Fail(failure.Cause));
        Receive<WakePartition>(_ => { });
        Receive<HandOver>(_ => Context.Stop(Self));
        Receive<SampleBatchMessage>(_ => Stash.Count >= MaxWaiting, _ => Sender.Tell(new Receipt(IsTaken: false)));
        ReceiveAny(_ => Stash.Stash());
    }

    public IStash Stash { get; set; } = null!;

    private bool TakesSamples => !_leaving.IsCancellationRequested && _samplingNodes.Count < MaxWaiting;

    public void Dispose()
    {
        _leaving.Dispose();
        _stopped.Dispose();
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
        _stopped.Cancel();
        _host.OnPartitionStopped(_name);
    }

    /// <summary>A snapshot from a history or an earlier release has the groups inside. They are moved out.</summary>
    private async Task<LoadedModels> LoadAsync()
    {
        var loaded = await _host.LoadAsync(_name);
        var learned = Array.FindAll(loaded.Models.Sketcher.TakeRanges(), range => range.HasLearned);
        if (_groups is not null && learned.Length > 0)
        {
            Array.ForEach(learned, range => _host.Save(new RangeId(_name, range.Number), RangeSnapshot.Of(range)));
            await _host.FlushAsync();
        }

        return loaded;
    }

    private void Begin(LoadedModels loaded)
    {
        var self = Self;
        Action<IVotingResult> onResult = result => self.Tell(result);
        _host.OnWarmUpProgress(_name, loaded.Models.WarmUp.BinsLeft);
        Props[] groups = _groups is null ? [] : [Props.Create<ShardedGroupsActor>(_groups)];
        _detection =
            Context.ActorOf(Props.Create<PartitionActor>(loaded.Models, groups, onResult, new Action<Exception>(Fail)));
        WakeRanges();

        // Stop when the store is back. The next wake-up restarts the partition with the stored models.
        loaded.StoreIsBack?.PipeTo(Self, success: () => HandOver.Instance);
        _canSave = loaded.StoreIsBack is null;
        Become(Running);
        Stash.UnstashAll();
        FetchNextRound();
    }

    private void Running()
    {
        Receive<WakePartition>(wakeUp =>
        {
            WakeRanges();
            if (wakeUp.HasBins)
            {
                _fetcher.Wake();
            }
        });
        Receive<DetectionRound>(Evaluate);
        Receive<RoundResult>(Report);
        Receive<SampleBatchMessage>(_ => TakesSamples, sampleBatch =>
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
        Receive<HandOver>(_ =>
        {
            _leaving.Cancel();
            _stopped.CancelAfter(LastRoundTimeout);
        });
        Receive<Status.Failure>(failure => Fail(failure.Cause));
    }

    /// <summary>So that the ranges of a lost node have loaded their baselines before the next bin closes.</summary>
    private void WakeRanges()
    {
        if (!_sinceRangeWakeUp.IsRunning || _sinceRangeWakeUp.Elapsed >= RangeWakeUpInterval)
        {
            _sinceRangeWakeUp.Restart();
            _groups?.Wake();
        }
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
