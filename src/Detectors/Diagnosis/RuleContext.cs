using Anomaly.Detectors.Inputs;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis;

/// <summary>The interval of event time that a rule evaluates, and what is known about the whole input.</summary>
internal sealed record RuleContext(long From, long To, InputProfile Input)
{
    /// <summary>False until enough bins were seen to have baselines.</summary>
    public bool HasHistory { get; init; }

    /// <summary>
    /// Whether the interval is a fast-path window fitted to the traffic. Rates are then over the whole window.
    /// </summary>
    public bool IsWindow { get; init; }

    /// <summary>The whole link's traffic in this time; zero where it is unknown.</summary>
    public Volume Link { get; init; }

    /// <summary>The link's baseline; zero while it is unknown.</summary>
    public Volume UsualLink { get; init; }

    public double Seconds => (To - From) / 1000.0;
}
