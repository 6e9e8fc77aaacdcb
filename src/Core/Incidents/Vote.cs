namespace Anomaly.Core;

/// <summary>A method's score, in its own unit, and the threshold that the score had to reach.</summary>
public sealed record Vote(string Method, double Score, double Threshold)
{
    /// <summary>Further details that the method reports about its suspect.</summary>
    public IReadOnlyList<Fact> Evidence { get; init; } = [];
}

/// <summary>One named detail in the evidence of a vote.</summary>
/// <param name="Name">In snake case, such as "top_targets".</param>
/// <param name="Value">Text for display. It may contain user input, such as the name of a column.</param>
public sealed record Fact(string Name, string Value);
