using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>A known event with the incidents that match it; ideally there is exactly one.</summary>
public sealed record EventScore(TruthEvent Event, IReadOnlyList<Incident> Incidents)
{
    /// <summary>False for an event of the kind "other" in flow data.</summary>
    public bool MustBeFound { get; init; } = true;

    /// <summary>
    /// The matching incidents, except those that match by coincidence and correctly diagnose another event.
    /// </summary>
    public IReadOnlyList<Incident> Pieces { get; init; } = Incidents;

    public bool IsSplit => Pieces.Count > 1;

    public bool IsFound => Incidents.Count > 0;

    /// <summary>True when any of the incidents has the event's kind and the addresses that define that kind.</summary>
    public bool IsRightlyNamed => Incidents.Any(incident => IncidentMatching.IsCorrectDiagnosis(incident, Event));

    /// <summary>
    /// The time from the event's start to the detection of the first incident that diagnoses it correctly, or else of
    /// its first piece. Null if there is neither; negative if the detection came before the start.
    /// </summary>
    public TimeSpan? TimeToDetect => Pieces
        .Where(incident => !IsRightlyNamed || IncidentMatching.IsCorrectDiagnosis(incident, Event))
        .Min(incident => (TimeSpan?)(incident.Detected - Event.Start));
}
