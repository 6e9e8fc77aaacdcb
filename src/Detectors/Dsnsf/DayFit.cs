namespace Anomaly.Detectors.Dsnsf;

/// <summary>A day's traffic, and the signature that was built for it in advance.</summary>
/// <param name="Traffic">NaN where there was no input.</param>
public sealed record DayFit(DateOnly Day, double[] Signature, double[] Traffic)
{
    /// <summary>The normalized mean square error, mean((y − x)²) / (mean x · mean y); 0 is a perfect fit.</summary>
    public double Nmse => Pairs.Average(pair => Math.Pow(pair.Traffic - pair.Signature, 2))
        / (Pairs.Average(pair => pair.Signature) * Pairs.Average(pair => pair.Traffic));

    public double Correlation => MathNet.Numerics.Statistics.Correlation.Pearson(
        Pairs.Select(pair => pair.Signature), Pairs.Select(pair => pair.Traffic));

    private IEnumerable<(double Signature, double Traffic)> Pairs =>
        Signature.Zip(Traffic).Where(pair => !double.IsNaN(pair.Second));
}
