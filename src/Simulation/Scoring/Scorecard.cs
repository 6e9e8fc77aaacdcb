using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>How a run's incidents compare with what is known to have happened.</summary>
public sealed class Scorecard
{
    private Scorecard(List<EventScore> events, List<TruthEvent> missed, List<Incident> falseAlarms)
    {
        Events = events;
        Missed = missed;
        FalseAlarms = falseAlarms;
    }

    /// <summary>Every event of the truth, in its order.</summary>
    public IReadOnlyList<EventScore> Events { get; }

    /// <summary>The events that had to be found and were not.</summary>
    public IReadOnlyList<TruthEvent> Missed { get; }

    /// <summary>The warning and critical incidents that match no event, or only harmless ones.</summary>
    public IReadOnlyList<Incident> FalseAlarms { get; }

    public int Found => Events.Count(score => score.IsFound);

    public int RightlyNamed => Events.Count(score => score.IsRightlyNamed);

    /// <param name="incidents">Each incident once, in its last state.</param>
    /// <param name="isSeries">Events of the kind "other" must be found in a series, but not in flow data.</param>
    public static Scorecard Of(IEnumerable<Incident> incidents, IEnumerable<TruthEvent> truth, bool isSeries = false)
    {
        var reported = incidents.ToList();
        var matches = truth
            .Select(known =>
                new EventScore(known, reported.FindAll(incident => IncidentMatching.Matches(incident, known))))
            .ToList();
        var explained = matches.SelectMany(CorrectDiagnosesOf).ToHashSet();
        var events = matches.ConvertAll(score => score with
        {
            MustBeFound = IncidentMatching.MustBeFound(score.Event, isSeries),
            Pieces =
                [.. CorrectDiagnosesOf(score), .. score.Incidents.Where(incident => !explained.Contains(incident))],
        });
        var missed = events.Where(score => score is { MustBeFound: true, IsFound: false }).Select(score => score.Event);
        var justified = events
            .Where(score => !score.Event.Kind.IsHarmless())
            .SelectMany(score => score.Incidents)
            .ToHashSet();
        var falseAlarms = reported
            .Where(incident => incident.Severity != Severity.Info && !justified.Contains(incident));
        return new Scorecard(events, [.. missed], [.. falseAlarms]);
    }

    private static IEnumerable<Incident> CorrectDiagnosesOf(EventScore score) =>
        score.Incidents.Where(incident => IncidentMatching.IsCorrectDiagnosis(incident, score.Event));
}
