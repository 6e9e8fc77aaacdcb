using Anomaly.Detectors.Statistics;

namespace Anomaly.Detectors.Dsnsf;

/// <summary>PCADS: builds the signature of a normal day by principal component analysis (PCA).</summary>
/// <remarks>
/// The day is cut into short sections, and in each the earlier days are the dimensions of a PCA. The component with the
/// largest eigenvalue follows the day that deviates most, so the signature is the projection on the component with the
/// middle eigenvalue.
/// </remarks>
internal static class PcadsSignature
{
    /// <summary>In the paper a section is one minute of per-second values. We have only one value per bin.</summary>
    private const int StretchesPerDay = 96;

    private const int MinPoints = 3;

    public static double[] Of(IReadOnlyList<double[]> days)
    {
        var signature = new double[days[0].Length];
        var stretch = Math.Max(MinPoints, signature.Length / StretchesPerDay);
        for (var from = 0; from < signature.Length; from += stretch)
        {
            var range = from..Math.Min(signature.Length, from + stretch);
            Project([.. days.Select(day => day[range])], signature.AsSpan(range));
        }

        return signature;
    }

    private static void Project(double[][] days, Span<double> signature)
    {
        var means = Array.ConvertAll(days, day => day.Average());
        var centred = days.Select((day, index) => Array.ConvertAll(day, value => value - means[index])).ToArray();
        var covariance = centred.SelectMany(day => centred.Select(other => VectorMath.Dot(day, other))).ToArray();
        var component = new SymmetricEigen(covariance, days.Length).Vector(days.Length / 2);

        // An eigenvector's sign is arbitrary: take the one that agrees with the days on the whole.
        double sum = 0;
        foreach (var weight in component)
        {
            sum += weight;
        }

        // The projection has zero mean, and the paper does not say how to restore the level. We use the median of the
        // days' means, so an attack on one day has no effect.
        signature.Fill(RobustStats.MedianOf(means));
        for (var day = 0; day < days.Length; day++)
        {
            VectorMath.AddScaled(signature, centred[day], sum < 0 ? -component[day] : component[day]);
        }
    }
}
