namespace Anomaly.Detectors.Statistics;

/// <summary>Compares counts in units of their Poisson noise.</summary>
internal static class PoissonNoise
{
    /// <summary>Anscombe's transform, 2√(x + ⅜), under which a Poisson count of any size has variance 1.</summary>
    public static double Stabilize(double count) => 2 * Math.Sqrt(count + 0.375);

    /// <summary>By how many standard deviations a count exceeds what was expected.</summary>
    public static double Excess(double count, double expected) => Stabilize(count) - Stabilize(expected);
}
