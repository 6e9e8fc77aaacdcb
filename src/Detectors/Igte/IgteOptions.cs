namespace Anomaly.Detectors.Igte;

public sealed record IgteOptions
{
    /// <summary>The paper fits one line to the whole trace, so it has no window.</summary>
    public static IgteOptions Paper { get; } = new() { Threshold = 1.96, FallsBackToUnitSlope = false };

    /// <summary>How many past bins the line is fitted to.</summary>
    public int WindowBins { get; init; } = 120;

    /// <summary>
    /// The residual, in standard errors, that is a vote. The paper's 1.96 flags one clean bin in twenty.
    /// </summary>
    public double Threshold { get; init; } = 3;

    /// <summary>The level at which the F and t tests must accept the line.</summary>
    public double Significance { get; init; } = 0.05;

    /// <summary>
    /// Whether to use a line of slope 1 while the tests reject the fit. If false, the method does not vote then.
    /// </summary>
    public bool FallsBackToUnitSlope { get; init; } = true;
}
