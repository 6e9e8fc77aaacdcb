using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.Series;
using Anomaly.Ingest;
using Anomaly.Simulation;

namespace Anomaly.Host.Evaluation;

/// <summary>Brings files, a series or a simulated link before a court.</summary>
internal sealed class Hearings(DetectionSettings settings, bool compares, CancellationToken cancellation)
{
    private const int RowsPerRound = 512;

    public (Hearing Hearing, ReadReport Input) Of(InputSet inputs, ReadOptions options)
    {
        var court = new FlowCourt(settings, compares);
        var report = inputs.CanBeReadTwice ? TimeOrder.TryStream(inputs, court, options, cancellation) : null;
        if (report is null)
        {
            court = new FlowCourt(settings, compares);
            report = TimeOrder.Sort(inputs, court, options, sliceLongFlows: true, cancellation);
        }

        return (report.Series is { Times.Length: > 0 } series ? Of(series) : court.Finish(), report);
    }

    public Hearing Of(SimulatedLink link)
    {
        var court = new FlowCourt(settings, compares);
        foreach (var batch in FlowBatch.Of(link.Flows()))
        {
            cancellation.ThrowIfCancellationRequested();
            var latest = batch.Flows[^1].Start;
            court.Accept(batch);
            court.Advance(latest - TimeOrder.Window);
        }

        return court.Finish();
    }

    private Hearing Of(TimeSeries series)
    {
        var seriesSettings = settings.For(series);
        if (seriesSettings.EnabledMethods.Count == 0)
        {
            throw new InputException($"a series can be scored only with {string.Join(", ", Methods.OfVolumes)}");
        }

        var court = new Court(seriesSettings, compares);
        foreach (var points in SeriesPoints.Of(series, RowsPerRound))
        {
            cancellation.ThrowIfCancellationRequested();
            court.Hear(points.ToBins(seriesSettings.Bin));
        }

        return court.Finish();
    }
}
