namespace Anomaly.Detectors.Wavelet;

public sealed record WaveletOptions
{
    public static WaveletOptions Paper { get; } = new() { Lambda = 3, TakesRoot = false };

    public int Levels { get; init; } = 4;

    /// <summary>UC: how fast the AR model forgets.</summary>
    public double UpdateCoefficient { get; init; } = 0.02;

    /// <summary>λ: the residual, in standard deviations, that is an anomaly.</summary>
    public double Lambda { get; init; } = 4;

    /// <summary>How many past residuals σ is taken from.</summary>
    public int WindowBins { get; init; } = 120;

    /// <summary>
    /// How many residuals a window needs before it scores coefficients, and the second window before it takes over.
    /// </summary>
    public int FewestResiduals { get; init; } = 20;

    /// <summary>Whether to work on the square root of the traffic, whose noise grows less with the level.</summary>
    public bool TakesRoot { get; init; } = true;
}
