using Anomaly.Core;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Statistics;

namespace Anomaly.Detectors.Wavelet;

/// <summary>The latest bins' residuals at every level of every measure, kept for plots.</summary>
internal sealed class RecentResiduals(DetectionSettings settings) : IPersistent
{
    private const int Bins = 90;

    private readonly SlidingWindow<(long Time, float[] Deviations)> _bins = new(Bins);
    private readonly int _levels = settings.Wavelet.Levels;

    public bool HasAny => _bins.Any(bin => bin.Deviations.Any(deviation => deviation != 0));

    /// <returns>An array to fill with the bin's residuals, ordered by measure and then by level.</returns>
    public float[] Add(long time)
    {
        var deviations = new float[settings.Measures.Count * _levels];
        _bins.Add((time, deviations));
        return deviations;
    }

    public Plot[] Plots() => [.. settings.Measures.Select(PlotOf)];

    public void Persist(IArchive archive) => archive.KeepAll("shown", _bins);

    private Plot PlotOf(string name, int measure)
    {
        var curves = Enumerable.Range(0, _levels).Select(level => Curve.Of(
            $"level {level + 1}",
            CurveRole.Observed,
            _bins.Select(bin => (double)Math.Abs(bin.Deviations[(measure * _levels) + level]))));
        return new Plot(PlotKind.Time, $"Prediction errors in {name}", [.. curves])
        {
            X = [.. _bins.Select(bin => (double)bin.Time)],
            Unit = "σ",
            Threshold = settings.Wavelet.Lambda,
        };
    }
}
