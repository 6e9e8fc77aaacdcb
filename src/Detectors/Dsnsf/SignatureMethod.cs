namespace Anomaly.Detectors.Dsnsf;

/// <summary>A way to make the signature of the normal day (DSNSF) from earlier days.</summary>
/// <param name="Make">
/// Builds a signature from days of equal length without gaps. The result has the same length.
/// </param>
public sealed record SignatureMethod(string Name, Func<IReadOnlyList<double[]>, DsnsfOptions, double[]> Make)
{
    public static SignatureMethod Pcads { get; } = new("pcads", (days, _) => PcadsSignature.Of(days));

    public static SignatureMethod Acods { get; } = new("acods", AcodsSignature.Of);
}
