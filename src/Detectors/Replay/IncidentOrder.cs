using Anomaly.Core;

namespace Anomaly.Detectors.Replay;

/// <summary>Sorts incidents by start time, then by id.</summary>
internal static class IncidentOrder
{
    public static Incident[] ByStart(IEnumerable<Incident> incidents) =>
        [.. incidents.OrderBy(incident => incident.Start).ThenBy(incident => incident.Id, StringComparer.Ordinal)];
}
