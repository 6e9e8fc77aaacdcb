namespace Anomaly.Detectors;

/// <summary>How small an event may be and still be reported.</summary>
public enum Sensitivity
{
    Normal,
    Low,
    High,
}

/// <summary>
/// Scales thresholds by the sensitivity. Every threshold of the diagnosis is defined for normal sensitivity, and is
/// scaled by one of these methods.
/// </summary>
internal static class SensitivityScaling
{
    /// <summary>Scales a minimum rate, count or share of the link.</summary>
    public static double Minimum(this Sensitivity sensitivity, double amount) => sensitivity switch
    {
        Sensitivity.Low => 4 * amount,
        Sensitivity.High => amount / 2,
        _ => amount,
    };

    /// <summary>Scales a threshold that is a multiple of the baseline.</summary>
    public static double Factor(this Sensitivity sensitivity, double factor) =>
        1 + ((factor - 1) * Math.Sqrt(sensitivity.Minimum(1)));

    /// <summary>
    /// Scales a threshold in standard deviations of Poisson noise, which grows with the square root of a count.
    /// </summary>
    public static double Sigmas(this Sensitivity sensitivity, double sigmas) =>
        sigmas * Math.Sqrt(sensitivity.Minimum(1));
}
