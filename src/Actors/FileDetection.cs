using Akka.Actor;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Replay;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Voting;
using Anomaly.Ingest;

namespace Anomaly.Actors;

/// <param name="Incidents">Sorted by start time.</param>
public sealed record DetectionResult(IReadOnlyList<Incident> Incidents, ReadReport Input)
{
    internal PartitionHealth Health { get; init; } = new();

    internal IReadOnlyList<AddressExplanation> Explanations { get; init; } = [];
}

/// <summary>Runs the pipeline over files. No record is dropped as late, whatever the order of the records.</summary>
public sealed class FileDetection(ActorSystem system, DetectionSettings settings)
{
    /// <summary>
    /// The reordering windows to try. The shorter comes first: most exporters' records fit it, and each open bin of a
    /// backbone link takes 50 MB.
    /// </summary>
    private static readonly long[] Windows = [100_000, TimeOrder.Window];

    /// <summary>
    /// Called for each pass over the input, and returns the receiver of its closed bins. Only the last pass counts.
    /// </summary>
    public Func<Action<BinReport>>? StartChart { get; init; }

    /// <summary>If set, fast flood detection runs too, as it would in a service with this lateness.</summary>
    internal TimeSpan? LiveLateness { get; init; }

    public DetectionResult Run(InputSet inputs, ReadOptions options, CancellationToken cancellation)
    {
        // Most files are nearly in order and can be streamed. One that turns out not to be is read again, sorted.
        var streamed = (inputs.CanBeReadTwice ? Windows : [])
            .Select(window => RunFlows(sink => TimeOrder.TryStream(inputs, sink, options, window, cancellation)))
            .FirstOrDefault(result => result is not null);
        var result = streamed
            ?? RunFlows(sink => TimeOrder.Sort(inputs, sink, options, sliceLongFlows: true, cancellation))!;
        return result.Input.Series is { Times.Length: > 0 } series ? Run(series, result.Input) : result;
    }

    private DetectionResult? RunFlows(Func<IOrderedFlowSink, ReadReport?> feed) =>
        LiveLateness is null ? Run(settings, feed) : Replay(feed);

    /// <summary>
    /// Runs on one thread, so that checks of the open bin and of closed bins happen in a fixed order.
    /// </summary>
    private DetectionResult? Replay(Func<IOrderedFlowSink, ReadReport?> feed)
    {
        var chart = StartChart?.Invoke();
        var partition = new SingleThreadPartition(Pipeline.WholeInput, settings);
        var replay = new FlowReplay(settings, partition, LiveLateness)
        {
            Closed = bin => chart?.Invoke(BinReports.Of(Pipeline.WholeInput, bin)),
        };
        return feed(replay) is { } report
            ? new DetectionResult(replay.Finish()[0], report)
            {
                Health = replay.Health,
                Explanations = partition.TakeExplanations(),
            }
            : null;
    }

    private DetectionResult Run(TimeSeries series, ReadReport report)
    {
        var seriesSettings = settings.For(series);
        if (seriesSettings.EnabledMethods.Count == 0)
        {
            var methods = string.Join(", ", Methods.OfVolumes);
            throw new InputException($"the input is a series, without flows; the methods for a series are {methods}");
        }

        return Run(seriesSettings, pipeline =>
        {
            pipeline.Accept(series);
            return report;
        })!;
    }

    private DetectionResult? Run(DetectionSettings runSettings, Func<Pipeline, ReadReport?> feed)
    {
        var ended = new List<Incident>();
        void Note(Incident incident)
        {
            if (incident.State == IncidentState.Ended)
            {
                ended.Add(incident);
            }
        }

        using var pipeline = new Pipeline(system, runSettings, Note) { Chart = StartChart?.Invoke() };
        if (feed(pipeline) is not { } report)
        {
            return null;
        }

        pipeline.Finish();
        return new DetectionResult(IncidentOrder.ByStart(ended), report)
        {
            Health = pipeline.Health,
            Explanations = pipeline.Explanations,
        };
    }
}
