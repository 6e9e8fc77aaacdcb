using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>The rules that decide whether an incident reports a known event.</summary>
internal static class IncidentMatching
{
    private static readonly TimeSpan Tolerance = TimeSpan.FromMinutes(5);

    /// <summary>Sources are compared with sources and targets with targets, never one with the other.</summary>
    public static bool Matches(Incident incident, TruthEvent truth)
    {
        if (incident.Start - truth.End > Tolerance || truth.Start - incident.End > Tolerance)
        {
            return false;
        }

        return truth is { Source: null, Target: null }
            || PointsAt(incident.Source, truth.Source)
            || PointsAt(incident.Target, truth.Target);
    }

    public static bool MustBeFound(TruthEvent truth, bool isSeries) => isSeries || truth.Kind != IncidentKind.Other;

    public static bool IsCorrectDiagnosis(Incident incident, TruthEvent truth)
    {
        var needsTarget = truth.Kind.IsFlood() || truth.Kind == IncidentKind.PortScan;
        var needsSource = truth.Kind.IsScan();
        return incident.Kind == truth.Kind
            && (!needsTarget || incident.Target == truth.Target)
            && (!needsSource || incident.Source == truth.Source);
    }

    private static bool PointsAt(Prefix? reported, Prefix? actual) =>
        reported is { } reportedPrefix && actual is { } actualPrefix
        && reportedPrefix.Overlaps(actualPrefix)
        && (!IsBroad(reportedPrefix) || IsBroad(actualPrefix));

    private static bool IsBroad(Prefix prefix) => prefix.Length < (prefix.First.IsV4 ? 16 : 32);
}
