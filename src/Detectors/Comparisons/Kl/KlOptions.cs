namespace Anomaly.Detectors.Baselines.Kl;

public sealed record KlOptions
{
    /// <summary>
    /// The number of histograms per field, each with its own hash function. All must agree on a suspect value.
    /// </summary>
    public int Clones { get; init; } = 3;

    public int Buckets { get; init; } = 1024;

    /// <summary>The rise of the distance, in robust standard deviations, that is an alarm.</summary>
    public double Threshold { get; init; } = 3;
}
