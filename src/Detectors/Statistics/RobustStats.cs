using MathNet.Numerics.Statistics;

namespace Anomaly.Detectors.Statistics;

/// <summary>The median and the MAD: estimates of centre and spread that are robust to outliers.</summary>
/// <param name="Mad">The median absolute deviation from the median.</param>
internal readonly record struct RobustStats(double Median, double Mad)
{
    /// <summary>The standard deviation of a normal distribution with this MAD.</summary>
    public double Sigma => 1.4826 * Mad;

    public static RobustStats Of(ReadOnlySpan<double> values)
    {
        var scratch = values.ToArray();
        var median = ArrayStatistics.MedianInplace(scratch);
        foreach (ref var value in scratch.AsSpan())
        {
            value = Math.Abs(value - median);
        }

        return new RobustStats(median, ArrayStatistics.MedianInplace(scratch));
    }

    public static double MedianOf(IEnumerable<double> values) => ArrayStatistics.MedianInplace([.. values]);
}
