using Anomaly.Core;
using Anomaly.Detectors.Statistics;

namespace Anomaly.Detectors.Igte;

internal static class LinePlot
{
    /// <summary>The learned bins, the line that they are judged by, and the latest bin.</summary>
    public static Plot Of(SlidingLine sliding, GroupEntropies latest)
    {
        var learned = sliding.Points;
        var (name, intercept, slope) = sliding.Fit is { } line
            ? ("fitted line", line.Intercept, line.Slope)
            : ("assumed slope of 1", Robust.MedianOf(learned.Select(point => point.Traffic - point.Flows)), 1);
        GroupEntropies[] points = [.. learned.Union([latest]).OrderBy(point => point.Flows)];
        Curve[] curves =
        [
            Curve.Of("bins", CurveRole.Observed, points.Select(point => point.Traffic)),
            Curve.Of(name, CurveRole.Expected, points.Select(point => intercept + (slope * point.Flows))),
            new("latest bin", CurveRole.Latest, [.. points.Select(point => TrafficIf(point == latest, point))]),
        ];
        return new Plot(PlotKind.Scatter, "Entropy of bytes (IGTE)", curves)
        {
            X = [.. points.Select(point => point.Flows)],
            XLabel = "entropy of flows (IGFE)",
        };
    }

    private static double? TrafficIf(bool isShown, GroupEntropies point) => isShown ? point.Traffic : null;
}
