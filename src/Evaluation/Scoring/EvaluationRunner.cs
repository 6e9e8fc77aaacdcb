using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.Replay;
using Anomaly.Detectors.Series;
using Anomaly.Ingest;
using Anomaly.Simulation;

namespace Anomaly.Evaluation.Scoring;

/// <summary>Feeds files, a series or a simulated link to an evaluator.</summary>
/// <param name="liveLateness">If set, fast flood detection runs too, as in a service with this lateness.</param>
internal sealed class EvaluationRunner(
    DetectionSettings settings, bool compares, CancellationToken cancellation, TimeSpan? liveLateness = null)
{
    private const int RowsPerRound = 512;

    public (EvaluationResult Result, ReadReport Input) Of(InputSet inputs, ReadOptions options)
    {
        var (evaluator, replay) = Begin();
        var report = inputs.CanBeReadTwice ? TimeOrder.TryStream(inputs, replay, options, cancellation) : null;
        if (report is null)
        {
            (evaluator, replay) = Begin();
            report = TimeOrder.Sort(inputs, replay, options, sliceLongFlows: true, cancellation);
        }

        return (
            report.Series is { Times.Length: > 0 } series ? Of(series) : evaluator.ResultOf(replay.Finish()),
            report);
    }

    public EvaluationResult Of(SimulatedLink link)
    {
        var (evaluator, replay) = Begin();
        foreach (var batch in FlowBatch.Of(link.Flows()))
        {
            cancellation.ThrowIfCancellationRequested();
            var latest = batch.Flows[^1].Start;
            replay.Accept(batch);
            replay.Advance(latest - TimeOrder.Window);
        }

        return evaluator.ResultOf(replay.Finish());
    }

    private (Evaluator, FlowReplay) Begin()
    {
        var evaluator = new Evaluator(settings, compares);
        return (evaluator, new FlowReplay(settings, evaluator.Partition, liveLateness));
    }

    private EvaluationResult Of(TimeSeries series)
    {
        var seriesSettings = settings.For(series);
        if (seriesSettings.EnabledMethods.Count == 0)
        {
            throw new InputException($"a series can be scored only with {string.Join(", ", Methods.OfVolumes)}");
        }

        var evaluator = new Evaluator(seriesSettings, compares);
        foreach (var points in SeriesPoints.Of(series, RowsPerRound))
        {
            cancellation.ThrowIfCancellationRequested();
            evaluator.Partition.Evaluate(points.ToBins(seriesSettings.Bin));
        }

        return evaluator.ResultOf(evaluator.Partition.Finish());
    }
}
