using Akka.Actor;
using Anomaly.Actors.Detection;
using Anomaly.Actors.Ingestion;
using Anomaly.Actors.Snapshots;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.FastPath;
using Anomaly.Detectors.Replay;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Voting;

namespace Anomaly.Actors;

/// <summary>
/// The actors of one partition, as a sink that one thread feeds with flows in time order. Feeding blocks while the
/// actors are behind, and throws <see cref="PipelineException"/> once one of them has failed.
/// </summary>
public sealed class Pipeline : IOrderedFlowSink, IIngestOwner, IDisposable
{
    /// <summary>The partition of an input that is not divided.</summary>
    public const string WholeInput = SingleThreadPartition.WholeInput;

    internal const int MaxBatchesInFlight = 32;
    internal const int MaxRoundsInFlight = 2;

    private const int RowsPerRound = 512;

    private readonly object _gate = new();
    private readonly ActorSystem _system;
    private readonly IActorRef _ingest;
    private readonly IActorRef _partition;
    private readonly BinWidth _width;
    private readonly Action<Incident> _report;
    private int _batchesInFlight;
    private int _roundsInFlight;
    private long _firstOpen;
    private Snapshot? _saved;
    private Exception? _failure;

    /// <param name="report">Called for each incident that opens, changes or ends; never on two threads at once.</param>
    public Pipeline(ActorSystem system, DetectionSettings settings, Action<Incident> report, string name = WholeInput)
    {
        _system = system;
        _width = settings.Bin;
        _report = report;
        var models = new PartitionModels(name, settings with { UsesFastPath = false });
        var ranges = models.Sketcher.TakeRanges().Where(_ => settings.Scope != DetectionScope.Link);
        Props[] groups = [.. ranges.Select(range => Props.Create<HostGroupActor>(range))];
        _partition = system.ActorOf(
            Props.Create<PartitionActor>(models, groups, new Action<IVotingResult>(Take), new Action<Exception>(Fail)));
        _ingest = system.ActorOf(Props.Create<IngestActor>(settings, this));
    }

    /// <summary>Called for each closed bin, on the same thread as the incident callback.</summary>
    public Action<BinReport>? Chart { get; init; }

    /// <summary>As of the latest evaluated round.</summary>
    internal PartitionHealth Health { get; private set; } = new();

    internal List<AddressExplanation> Explanations { get; } = [];

    public void Accept(FlowBatch batch)
    {
        WaitForSlot(ref _batchesInFlight, MaxBatchesInFlight);
        _ingest.Tell(batch, ActorRefs.NoSender);
    }

    /// <summary>Takes a whole time series. The pipeline's settings must have been derived for that series.</summary>
    public void Accept(TimeSeries series)
    {
        foreach (var points in SeriesPoints.Of(series, RowsPerRound))
        {
            WaitForSlot(ref _roundsInFlight, MaxRoundsInFlight);
            _partition.Tell(new SeriesRound(points), ActorRefs.NoSender);
        }
    }

    public void Advance(long watermark)
    {
        var firstOpen = _width.BinOf(watermark);
        if (firstOpen > _firstOpen)
        {
            _firstOpen = firstOpen;
            StartRound(new Watermark(firstOpen));
        }
    }

    /// <summary>Closes every bin, and returns when every incident has been reported as ended.</summary>
    public void Finish() => FinishWith(Watermark.EndOfInput);

    /// <summary>Finishes, and returns what the models have learned.</summary>
    public Snapshot FinishAndSave()
    {
        FinishWith(Watermark.EndOfInput with { SavesModels = true });
        return _saved!;
    }

    /// <summary>Stops at the start of a bin. Unlike at the end of the input, active incidents stay active.</summary>
    public Snapshot PauseAndSave(long watermark)
    {
        FinishWith(new Watermark(Math.Max(_firstOpen, _width.BinOf(watermark))) { SavesModels = true });
        return _saved!;
    }

    public void Dispose()
    {
        _system.Stop(_ingest);
        _system.Stop(_partition);
    }

    void IIngestOwner.ReturnCredit()
    {
        lock (_gate)
        {
            // Waking the reader for every single batch would cost a thread switch each.
            if (--_batchesInFlight == MaxBatchesInFlight / 2)
            {
                Monitor.Pulse(_gate);
            }
        }
    }

    void IIngestOwner.Take(DetectionRound round, long lateFlows) =>
        _partition.Tell(round with { OwnsRecords = true }, ActorRefs.NoSender);

    void IIngestOwner.Take(SampleBatch? sampleBatch) => throw new NotSupportedException("a file has no open bin");

    void IIngestOwner.Fail(Exception cause) => Fail(cause);

    private void Take(IVotingResult result)
    {
        Array.ForEach(result.Incidents, _report);
        Explanations.AddRange((result as RoundResult)?.Explanations ?? []);
        foreach (var bin in (result as RoundResult)?.Reports ?? [])
        {
            Chart?.Invoke(bin);
        }

        lock (_gate)
        {
            _saved = (result as RoundResult)?.Saved;
            Health = (result as RoundResult)?.Health ?? Health;
            _roundsInFlight--;
            Monitor.Pulse(_gate);
        }
    }

    private void Fail(Exception cause)
    {
        lock (_gate)
        {
            _failure ??= cause;
            Monitor.Pulse(_gate);
        }
    }

    private void StartRound(Watermark watermark)
    {
        WaitForSlot(ref _roundsInFlight, MaxRoundsInFlight);
        _ingest.Tell(watermark with { IsCharted = Chart is not null }, ActorRefs.NoSender);
    }

    private void FinishWith(Watermark end)
    {
        StartRound(end);
        WaitForSlot(ref _roundsInFlight, max: 1);
    }

    private void WaitForSlot(ref int inFlight, int max)
    {
        lock (_gate)
        {
            while (inFlight >= max && _failure is null)
            {
                Monitor.Wait(_gate);
            }

            if (_failure is not null)
            {
                throw new PipelineException(_failure);
            }

            inFlight++;
        }
    }
}
