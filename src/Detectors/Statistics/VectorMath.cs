namespace Anomaly.Detectors.Statistics;

/// <summary>Vector arithmetic in a fixed order of summation, so that every CPU rounds alike.</summary>
internal static class VectorMath
{
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double sum = 0;
        for (var index = 0; index < left.Length; index++)
        {
            sum += left[index] * right[index];
        }

        return sum;
    }

    /// <summary>target += factor × source.</summary>
    public static void AddScaled(Span<double> target, ReadOnlySpan<double> source, double factor)
    {
        for (var index = 0; index < target.Length; index++)
        {
            target[index] += factor * source[index];
        }
    }
}
