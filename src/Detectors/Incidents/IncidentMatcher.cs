using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Diagnosis.Floods;

namespace Anomaly.Detectors.Incidents;

/// <summary>Decides whether a finding belongs to an existing incident.</summary>
internal static class IncidentMatcher
{
    public static bool Matches(IncidentBuilder incident, Finding finding)
    {
        var (open, found) = (incident.What, finding.What);
        if (open.Kind.IsScan())
        {
            return found.Kind.IsScan() && IsSameScan(open, found);
        }

        if (open.Kind.IsFlood() && found.Kind.IsFlood())
        {
            // A carpet's prefix is not exact at first. A different vector on a part of it is a separate event.
            var areCarpets = open.Target is { IsHost: false } && found.Target is { IsHost: false };
            return open.Target == found.Target
                || (areCarpets && Overlap(open.Target, found.Target) && SharesVector(incident, finding));
        }

        var isSameScope = open.Target is null == found.Target is null;
        return open.Kind == found.Kind && isSameScope && Overlap(open.Target, found.Target);
    }

    /// <summary>Whether a flood at a host is only that host's share of an active carpet.</summary>
    public static bool IsPartOfCarpet(IncidentBuilder incident, Finding finding) =>
        incident.What is { Target: { IsHost: false } carpet, Kind: var kind } && kind.IsFlood()
        && finding.What is { Target: { IsHost: true } host } && carpet.Contains(host)
        && finding.Vectors.Length > 0 && finding.Vectors.All(vector => incident.Vectors.Includes(vector.Name))
        && CarpetPrefixFinder.IsPart(finding.Totals.PeakPps ?? 0, incident.Totals.PeakPps ?? 1);

    /// <summary>Whether a port scan became a DoS, or the reverse. With one source, only the rate differs.</summary>
    public static bool DiffersOnlyByRate(EventDescription open, EventDescription found) =>
        (open.Kind, found.Kind)
            is (IncidentKind.PortScan, IncidentKind.Dos) or (IncidentKind.Dos, IncidentKind.PortScan)
        && (open.Source, open.Target, open.TargetPort) == (found.Source, found.Target, found.TargetPort);

    private static bool IsSameScan(EventDescription open, EventDescription found) => (open.Kind, open.Source) switch
    {
        (IncidentKind.NetworkScan, null) => found is { Kind: IncidentKind.NetworkScan, Source: null }
            && (open.Protocol, open.TargetPort) == (found.Protocol, found.TargetPort),

        // Decoys, or many sources at one host.
        (_, null) => found.Kind == IncidentKind.PortScan && Overlap(open.Target, found.Target),
        _ => open.Source == found.Source
            && (open.Kind != IncidentKind.PortScan || found.Kind != open.Kind || Overlap(open.Target, found.Target)),
    };

    private static bool SharesVector(IncidentBuilder incident, Finding finding) =>
        finding.Vectors.Any(vector => incident.Vectors.Includes(vector.Name) || vector.Name == incident.What.Vector);

    private static bool Overlap(Prefix? left, Prefix? right) =>
        left is null || right is null || left.Value.Overlaps(right.Value);
}
