namespace Anomaly.Detectors.Dsnsf;

/// <summary>How a section of traffic differs from its signature, by adaptive dynamic time warping (DTW).</summary>
/// <param name="Shape">S: the DTW distance per point. A shift in time adds little to it.</param>
/// <param name="Amplitude">Δ: the mean of the traffic less that of the signature.</param>
public readonly record struct AdaptiveDtw(double Shape, double Amplitude)
{
    /// <summary>S × Δ, which the paper divides by its maximum over the day.</summary>
    public double Product => Shape * Amplitude;

    public static AdaptiveDtw Between(ReadOnlySpan<double> signature, ReadOnlySpan<double> traffic)
    {
        // One row of the accumulated distances is enough; its first entry is the border of the matrix.
        Span<double> accumulated = stackalloc double[traffic.Length + 1];
        accumulated.Fill(double.PositiveInfinity);
        double amplitude = 0;
        for (var row = 0; row < signature.Length; row++)
        {
            var diagonal = row == 0 ? 0 : double.PositiveInfinity;
            for (var column = 1; column <= traffic.Length; column++)
            {
                var above = accumulated[column];
                var cheapest = Math.Min(diagonal, Math.Min(above, accumulated[column - 1]));
                accumulated[column] = Math.Abs(signature[row] - traffic[column - 1]) + cheapest;
                diagonal = above;
            }

            amplitude += traffic[row] - signature[row];
        }

        return new AdaptiveDtw(accumulated[^1] / traffic.Length, amplitude / traffic.Length);
    }

    /// <summary>
    /// The error as a share of the expected level. The paper's own normalization is not used: it needs the whole day,
    /// flags something every day, and ignores drops.
    /// </summary>
    public double RelativeTo(double level) => Math.Sqrt(Math.Abs(Product)) / level;
}
