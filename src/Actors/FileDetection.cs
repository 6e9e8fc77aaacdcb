using Akka.Actor;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Ingest;

namespace Anomaly.Actors;

/// <param name="Incidents">By start.</param>
public sealed record DetectionResult(IReadOnlyList<Incident> Incidents, ReadReport Input);

/// <summary>Runs the pipeline over files, which lose nothing to lateness in whatever order their records are.</summary>
public sealed class FileDetection(ActorSystem system, DetectionSettings settings)
{
    /// <summary>Gives the reader of a pass's closed bins. Only the last pass over the input counts.</summary>
    public Func<Action<BinReport>>? StartChart { get; init; }

    public DetectionResult Run(InputSet inputs, ReadOptions options, CancellationToken cancellation)
    {
        // Most files are nearly in order and can be streamed. One that turns out not to be is read again, sorted.
        var streamed = inputs.CanBeReadTwice
            ? Run(settings, pipeline => TimeOrder.TryStream(inputs, pipeline, options, cancellation))
            : null;
        var result = streamed
            ?? Run(settings, sink => TimeOrder.Sort(inputs, sink, options, sliceLongFlows: true, cancellation))!;
        return result.Input.Series is { Times.Length: > 0 } series ? Run(series, result.Input) : result;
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
        var byStart = ended.OrderBy(incident => incident.Start).ThenBy(incident => incident.Id, StringComparer.Ordinal);
        return new DetectionResult([.. byStart], report);
    }
}
