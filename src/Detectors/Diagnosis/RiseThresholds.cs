namespace Anomaly.Detectors.Diagnosis;

/// <summary>How strong the evidence for a finding is. <see cref="Voting.VotingPolicy"/> says what each needs.</summary>
internal enum Strength
{
    None,

    /// <summary>Too weak to open an incident on one method's vote, but it keeps an open incident active.</summary>
    Trace,

    /// <summary>Opens an incident if it lasts for several consecutive bins.</summary>
    Faint,

    /// <summary>Opens an incident in one bin.</summary>
    Clear,

    /// <summary>Opens an incident within a few seconds.</summary>
    Sudden,
}

/// <summary>How far above its baseline some traffic must be.</summary>
/// <param name="Factor">A multiple of the baseline.</param>
/// <param name="Sigmas">Standard deviations of sampling noise.</param>
internal readonly record struct RiseThreshold(double Factor, double Sigmas)
{
    public bool IsReachedBy(in RiseOverBaseline rise) => rise.Factor >= Factor && rise.Significance >= Sigmas;

    public RuleRejection WhyNot(in RiseOverBaseline rise) => rise.Factor < Factor
        ? new RuleRejection("it is near its usual level", "times the usual", rise.Factor, Factor)
        : new RuleRejection("the rise may be sampling noise", "standard deviations", rise.Significance, Sigmas);
}

/// <summary>The threshold of each <see cref="Strength"/>, shared by all rules that look for a rise.</summary>
internal sealed record RiseThresholds(Sensitivity Sensitivity)
{
    public RiseThreshold Trace { get; } = At(Sensitivity, factor: 1.8, sigmas: 4);

    public RiseThreshold Faint { get; } = At(Sensitivity, factor: 2, sigmas: 5);

    public RiseThreshold Clear { get; } = At(Sensitivity, factor: 3, sigmas: 8);

    public RiseThreshold Sudden { get; } = At(Sensitivity, factor: 4, sigmas: 12);

    public Strength StrengthOf(in RiseOverBaseline rise) =>
        !Trace.IsReachedBy(rise) ? Strength.None
        : Sudden.IsReachedBy(rise) ? Strength.Sudden
        : Clear.IsReachedBy(rise) ? Strength.Clear
        : Faint.IsReachedBy(rise) ? Strength.Faint
        : Strength.Trace;

    /// <summary>The standard deviations that a vote of this strength had to reach.</summary>
    public double SigmasOf(Strength strength) => (strength == Strength.Trace ? Trace : Faint).Sigmas;

    private static RiseThreshold At(Sensitivity sensitivity, double factor, double sigmas) =>
        new(sensitivity.Factor(factor), sensitivity.Sigmas(sigmas));
}
