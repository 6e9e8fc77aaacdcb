using Anomaly.Core;

namespace Anomaly.Detectors.Igte;

/// <summary>Plots IGTE against IGFE.</summary>
internal static class RegressionPlot
{
    /// <summary>Shows the bins in the window, the line that they are compared with, and the latest bin.</summary>
    public static Plot Of(SlidingLine sliding, GroupEntropies latest)
    {
        var learned = sliding.Points;
        var (intercept, slope, isFitted) = sliding.CurrentLine;
        var name = isFitted ? "fitted line" : "assumed slope of 1";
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
