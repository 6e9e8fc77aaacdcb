using MathNet.Numerics.Statistics;

namespace Anomaly.Detectors.Baselines.Gamma;

/// <summary>The gamma distribution with the mean and variance of some counts.</summary>
internal readonly record struct GammaFit(double Shape, double Scale)
{
    /// <summary>Counts that never vary have no such distribution, and get zeros.</summary>
    public static GammaFit Of(double[] counts)
    {
        var (mean, variance) = ArrayStatistics.MeanVariance(counts);
        return variance > 0 ? new GammaFit(mean * mean / variance, variance / mean) : default;
    }

    /// <summary>The fits of the counts, of their sums in pairs, in fours, and so on.</summary>
    public static GammaFit[] AtScales(double[] counts, int scales)
    {
        var fits = new GammaFit[scales];
        for (var scale = 0; scale < scales; scale++)
        {
            fits[scale] = Of(counts);
            counts = SumsOfPairs(counts);
        }

        return fits;
    }

    private static double[] SumsOfPairs(double[] counts) =>
        [.. Enumerable.Range(0, counts.Length / 2).Select(pair => counts[2 * pair] + counts[(2 * pair) + 1])];
}
