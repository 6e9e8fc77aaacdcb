namespace Anomaly.Detectors.Diagnosis.Floods;

/// <summary>The decision on one class of a target's traffic: a flood, a flood in doubt, or harmless.</summary>
/// <param name="Rejection">Why it is harmless; null for a flood.</param>
/// <param name="Doubt">Why the flood is in doubt; null if it is certain.</param>
internal readonly record struct FloodDecision(RuleRejection? Rejection, string? Doubt)
{
    public static FloodDecision Flood => default;

    public static FloodDecision InDoubt(string doubt) => new(Rejection: null, doubt);

    public static FloodDecision Harmless(string reason, string measure, double value, double threshold) =>
        new(new RuleRejection(reason, measure, value, threshold), Doubt: null);
}
