using MathNet.Numerics.Statistics;

namespace Anomaly.Detectors.Baselines.Barford;

/// <summary>
/// The method that IGTE is compared with, after Barford, Kline, Plonka and Ron, "A Signal Analysis of Network Traffic
/// Anomalies".
/// </summary>
/// <remarks>
/// A wavelet transform splits the series into a high band (levels 1 to 5) and a middle band (levels 6 to 8). Each band
/// is scaled to variance 1 over the whole trace. A bin's score is the sum of the two bands' variances in the window
/// that ends at that bin.
/// </remarks>
public static class DeviationScore
{
    /// <summary>A bin with at least this score is anomalous.</summary>
    public const double Threshold = 2;

    private const int HighLevels = 5;
    private const int MiddleLevels = 3;

    /// <summary>A band with less than this share of the series' power is rounding error.</summary>
    private const double Negligible = 1e-24;

    /// <summary>The cubic B-spline, whose undecimated transform stands in for the authors' spline framelet.</summary>
    private static readonly double[] LowPass = [1 / 16.0, 4 / 16.0, 6 / 16.0, 4 / 16.0, 1 / 16.0];

    /// <summary>The score of the window that ends at each bin; NaN until the first window is full.</summary>
    public static double[] Of(double[] series, int window)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(window, 2);
        var belowHigh = Smooth(series, firstLevel: 0, HighLevels);
        var belowMiddle = Smooth(belowHigh, firstLevel: HighLevels, MiddleLevels);
        var high = LocalVariance(series, belowHigh, window);
        var middle = LocalVariance(belowHigh, belowMiddle, window);

        // Within a short window the middle band hardly varies, so equal weights of 1 make a normal bin score about 1.
        return [.. high.Zip(middle, (first, second) => first + second)];
    }

    private static double[] LocalVariance(double[] finer, double[] coarser, int window)
    {
        double[] band = [.. finer.Zip(coarser, (fine, coarse) => fine - coarse)];
        var variance = ArrayStatistics.PopulationVariance(band);
        var isFlat = variance <= Negligible * Math.Pow(ArrayStatistics.RootMeanSquare(finer), 2);
        var local = new double[band.Length];
        Array.Fill(local, double.NaN);
        for (var end = window; end <= band.Length; end++)
        {
            local[end - 1] = isFlat ? 0 : ArrayStatistics.PopulationVariance(band[(end - window)..end]) / variance;
        }

        return local;
    }

    private static double[] Smooth(double[] series, int firstLevel, int levels)
    {
        for (var level = firstLevel; level < firstLevel + levels; level++)
        {
            var smooth = new double[series.Length];
            for (var bin = 0; bin < series.Length; bin++)
            {
                for (var tap = 0; tap < LowPass.Length; tap++)
                {
                    var offset = (tap - (LowPass.Length / 2)) << level;
                    smooth[bin] += LowPass[tap] * series[Mirror(bin + offset, series.Length)];
                }
            }

            series = smooth;
        }

        return series;
    }

    private static int Mirror(int index, int length)
    {
        var folded = (index < 0 ? -index - 1 : index) % (2 * length);
        return folded < length ? folded : (2 * length) - 1 - folded;
    }
}
