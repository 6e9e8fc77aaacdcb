using Akka.Actor;
using Anomaly.Actors.Detection;
using Anomaly.Actors.Ingestion;
using Anomaly.Actors.Snapshots;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.Alarms;
using Anomaly.Detectors.Series;

namespace Anomaly.Actors;

/// <summary>
/// The actors of one partition, as a sink that one thread feeds with flows in time order. Feeding blocks while the
/// actors are behind, and throws <see cref="PipelineException"/> once one of them has failed.
/// </summary>
public sealed class Pipeline : IOrderedFlowSink, IIngestOwner, IDisposable
{
    /// <summary>The partition of an input that is not divided.</summary>
    public const string WholeInput = "all";

    internal const int MostBatchesUnderWay = 32;
    internal const int MostRoundsUnderWay = 4;

    private const int RowsPerRound = 512;

    private readonly object _gate = new();
    private readonly ActorSystem _system;
    private readonly IActorRef _ingest;
    private readonly IActorRef _partition;
    private readonly BinWidth _width;
    private readonly Action<Incident> _report;
    private int _batchesUnderWay;
    private int _roundsUnderWay;
    private long _firstOpen;
    private Snapshot? _saved;
    private Exception? _failure;

    /// <param name="report">Told of each incident that opens, changes or ends; never on two threads at once.</param>
    public Pipeline(ActorSystem system, DetectionSettings settings, Action<Incident> report, string name = WholeInput)
    {
        _system = system;
        _width = settings.Bin;
        _report = report;
        var models = new PartitionModels(name, settings);
        _partition = system.ActorOf(
            Props.Create<PartitionActor>(models, new Action<IRuling>(Take), new Action<Exception>(Fail)));
        _ingest = system.ActorOf(Props.Create<IngestActor>(settings, this));
    }

    /// <summary>Told of each closed bin, like the reader of the incidents.</summary>
    public Action<BinReport>? Chart { get; init; }

    public void Accept(FlowBatch batch)
    {
        Admit(ref _batchesUnderWay, MostBatchesUnderWay);
        _ingest.Tell(batch, ActorRefs.NoSender);
    }

    /// <summary>Takes a whole series, for which the settings must have been made.</summary>
    public void Accept(TimeSeries series)
    {
        foreach (var points in SeriesPoints.Of(series, RowsPerRound))
        {
            Admit(ref _roundsUnderWay, MostRoundsUnderWay);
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
        FinishWith(Watermark.EndOfInput with { Saves = true });
        return _saved!;
    }

    /// <summary>Stops at a bin's start. Unlike at the end of an input, the incidents that go on stay active.</summary>
    public Snapshot PauseAndSave(long watermark)
    {
        FinishWith(new Watermark(Math.Max(_firstOpen, _width.BinOf(watermark))) { Saves = true });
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
            if (--_batchesUnderWay == MostBatchesUnderWay / 2)
            {
                Monitor.Pulse(_gate);
            }
        }
    }

    void IIngestOwner.Take(Round round, long lateFlows) => _partition.Tell(round, ActorRefs.NoSender);

    void IIngestOwner.Take(Glance? glance) => throw new NotSupportedException("a file has no open bin");

    void IIngestOwner.Fail(Exception cause) => Fail(cause);

    private void Take(IRuling ruling)
    {
        Array.ForEach(ruling.Incidents, _report);
        foreach (var bin in (ruling as Verdicts)?.Reports ?? [])
        {
            Chart?.Invoke(bin);
        }

        lock (_gate)
        {
            _saved = (ruling as Verdicts)?.Saved;
            _roundsUnderWay--;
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
        Admit(ref _roundsUnderWay, MostRoundsUnderWay);
        _ingest.Tell(watermark with { IsCharted = Chart is not null }, ActorRefs.NoSender);
    }

    private void FinishWith(Watermark end)
    {
        StartRound(end);
        Admit(ref _roundsUnderWay, most: 1);
    }

    private void Admit(ref int underWay, int most)
    {
        lock (_gate)
        {
            while (underWay >= most && _failure is null)
            {
                Monitor.Wait(_gate);
            }

            if (_failure is not null)
            {
                throw new PipelineException(_failure);
            }

            underWay++;
        }
    }
}
