using Anomaly.Core;

namespace Anomaly.Detectors.Admire;

/// <summary>Plots the residual of every ADMIRE sub-traffic, grouped by hash function.</summary>
internal static class ResidualPlots
{
    /// <summary>The width of one hash function's group of points, as a share of the distance between groups.</summary>
    private const double GroupWidth = 0.5;

    /// <summary>Each sub-traffic's largest residual in any variant.</summary>
    public static float[] LargestOf(ListedSubTraffics[] variants) =>
    [
        .. variants[0].Residuals.Select((_, subTraffic) => (float)variants.Max(each => each.Residuals[subTraffic])),
    ];

    public static Plot[] Of(float[] residuals, AdmireOptions options) =>
    [
        .. residuals.Chunk(residuals.Length / new SketchLayout(options).Sides).Select((side, index) =>
            Of(index == SketchLayout.SourceSide ? "source" : "target", side, options.Hashes)),
    ];

    private static Plot Of(string side, float[] residuals, int hashes)
    {
        var perHash = residuals.Length / hashes;
        double PlaceOf(int index)
        {
            var (hash, rank) = Math.DivRem(index, perHash);
            return 1 + hash + (GroupWidth * (((rank + 0.5) / perHash) - 0.5));
        }

        var curve = Curve.Of("sub-traffics", CurveRole.Observed, residuals.Select(residual => (double)residual));
        return new Plot(PlotKind.Scatter, $"Residuals of the sketches by {side}", [curve])
        {
            X = [.. residuals.Select((_, index) => PlaceOf(index))],
            XLabel = "hash function",
            HasCountedX = true,
            Unit = "×",
            Threshold = 1,
        };
    }
}
