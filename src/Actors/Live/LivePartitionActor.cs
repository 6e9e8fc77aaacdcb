using Akka.Actor;
using Akka.Event;
using Anomaly.Actors.Detection;
using Anomaly.Actors.Nodes;
using Anomaly.Detectors;

namespace Anomaly.Actors.Live;

/// <summary>
/// One partition on the node that judges it, which in a cluster is a sharded entity. It loads the models, has one
/// round after another judged, and stores the models for the next node before it stops.
/// </summary>
internal sealed class LivePartitionActor : ReceiveActor, IWithUnboundedStash, IDisposable
{
    private readonly string _name;
    private readonly IPartitionHome _home;
    private readonly LiveClock _clock;
    private readonly Gatherer _gatherer;
    private readonly CancellationTokenSource _leaving = new();
    private readonly Queue<IActorRef> _glancers = new();
    private IActorRef _judges = ActorRefs.Nobody;
    private bool _canSave;
    private bool _isUnsaved;
    private bool _isLastRound;
    private long? _nextSave;

    public LivePartitionActor(string name, IPartitionHome home, INode node, LiveClock clock)
    {
        (_name, _home, _clock) = (name, home, clock);
        _gatherer = new Gatherer(name, node, clock);
        Context.System.EventStream.Subscribe<DetectionSettings>(Self);
        Task.Run(() => home.LoadAsync(name)).PipeTo(Self);

        Receive<LoadedModels>(Begin);
        Receive<Status.Failure>(failure => Fail(failure.Cause));
        Receive<Knock>(_ => { });
        Receive<HandOver>(_ => Context.Stop(Self));
        ReceiveAny(_ => Stash.Stash());
    }

    /// <summary>The senders' credits bound it.</summary>
    public IStash Stash { get; set; } = null!;

    public void Dispose()
    {
        _leaving.Dispose();
        _gatherer.Dispose();
    }

    protected override void PreRestart(Exception reason, object message)
    {
        Fail(reason);
        base.PreRestart(reason, message);
    }

    protected override void PostStop()
    {
        _leaving.Cancel();
        _home.Left(_name);
    }

    private void Begin(LoadedModels loaded)
    {
        var self = Self;
        Action<IRuling> take = ruling => self.Tell(ruling);
        _home.Progressed(_name, loaded.Models.WarmUp.BinsLeft);
        _judges = Context.ActorOf(Props.Create<PartitionActor>(loaded.Models, take, new Action<Exception>(Fail)));

        // The next knock starts it again, with the stored models.
        loaded.StoreIsBack?.PipeTo(Self, success: () => HandOver.Instance);
        _canSave = loaded.StoreIsBack is null;
        Become(Judging);
        Stash.UnstashAll();
        Gather();
    }

    private void Judging()
    {
        Receive<Knock>(knock => knock.HasBins, _ => _gatherer.Wake());
        Receive<Knock>(_ => { });
        Receive<Round>(Judge);
        Receive<Verdicts>(Report);
        Receive<GlanceAt>(_ => !_leaving.IsCancellationRequested, glance =>
        {
            _glancers.Enqueue(Sender);
            _judges.Tell(glance.Glance);
        });
        Receive<GlanceAt>(_ => Sender.Tell(new Receipt(IsTaken: false)));
        Receive<Alarms>(alarms =>
        {
            Array.ForEach(alarms.Incidents, _home.Found);
            _glancers.Dequeue().Tell(new Receipt(IsTaken: true));
        });
        Receive<Inspect>(inspect => _judges.Forward(inspect));
        Receive<Lesson>(lesson => _judges.Tell(lesson.Anomaly));
        Receive<DetectionSettings>(settings => _judges.Tell(settings));
        Receive<HandOver>(_ => _leaving.Cancel());
        Receive<Status.Failure>(failure => Fail(failure.Cause));
    }

    private void Gather()
    {
        var stop = _leaving.Token;
        Task.Run(() => _gatherer.NextAsync(stop), CancellationToken.None).PipeTo(Self);
    }

    private void Judge(Round round)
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

        _judges.Tell(round with { Watermark = round.Watermark with { Saves = saves } });
    }

    private void Report(Verdicts verdicts)
    {
        _home.Progressed(_name, verdicts.WarmUpBinsLeft);
        Array.ForEach(verdicts.Incidents, _home.Found);
        Array.ForEach(verdicts.Reports, _home.Closed);
        if (verdicts.Saved is { } snapshot)
        {
            _home.Save(_name, snapshot);
        }

        _gatherer.Acknowledge();
        if (_isLastRound)
        {
            _home.FlushAsync().PipeTo(Self, success: () => PoisonPill.Instance);
        }
        else
        {
            Gather();
        }
    }

    private void Fail(Exception cause)
    {
        if (cause is not OperationCanceledException)
        {
            _home.Failed(new PipelineException(cause));
        }
    }
}
