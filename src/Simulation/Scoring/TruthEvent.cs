using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>Something known to have happened: one row of a truth file.</summary>
/// <param name="Source">Null for "many" or "unknown".</param>
/// <param name="Target">Null for "many" or "unknown".</param>
/// <param name="Note">For people; scoring ignores it.</param>
public sealed record TruthEvent(
    DateTimeOffset Start,
    DateTimeOffset End,
    IncidentKind Kind,
    Prefix? Source,
    Prefix? Target,
    string Note = "")
{
    /// <summary>A label for counting events together, more specific than their kind; empty for none.</summary>
    public string Case { get; init; } = "";
}
