using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis;

/// <summary>Keeps one finding for each event when several describe the same flows or the replies to them.</summary>
internal static class FindingDeduplicator
{
    private const double MostlyShare = 0.6;

    /// <param name="answersOpenIncident">Whether a finding consists of replies to an open incident.</param>
    public static List<Finding> Deduplicate(IReadOnlyList<Finding> findings, Func<Finding, bool> answersOpenIncident)
    {
        var floods = findings.Where(finding => finding.What.Kind.IsFlood()).ToArray();
        var distinct = findings
            .Where(finding => finding.What.Kind.IsFlood() || !floods.Any(flood => IsExplainedBy(finding, flood)))
            .ToList();

        // Replies to a scanner go only to that scanner, so only scans from the finding's target are compared.
        var (causes, scansBySource) = (new List<Finding>(), new Dictionary<Prefix, List<Finding>>());
        var likeliestCauseFirst = distinct
            .OrderBy(LooksLikeReplies)
            .ThenBy(answersOpenIncident)
            .ThenByDescending(finding => finding.Flows.Tally.Packets);
        var kept = new HashSet<Finding>(ReferenceEqualityComparer.Instance);
        foreach (var finding in likeliestCauseFirst)
        {
            var scans = finding.What.Target is { } target ? scansBySource.GetValueOrDefault(target) : null;
            if (causes.Concat(scans ?? []).Any(cause => IsBackscatter(finding, cause.What)))
            {
                continue;
            }

            kept.Add(finding);
            if (finding.What.Kind.IsScan() && finding.What.Source is { } source)
            {
                scansBySource.TryAdd(source, []);
                scansBySource[source].Add(finding);
            }
            else
            {
                causes.Add(finding);
            }
        }

        return distinct.FindAll(kept.Contains);
    }

    /// <summary>A flooded host's replies look like a scan, and the replies to a scanner like a flood.</summary>
    public static bool IsBackscatter(Finding finding, EventDescription cause)
    {
        // A distributed scan or a carpet on a whole network does not explain what one of its hosts sends.
        var isSpreadScan = cause is { Kind: IncidentKind.NetworkScan, Source: null };
        var isWithinCarpet = cause.Target is { IsHost: false } && cause.Source is null && !LooksLikeReplies(finding);
        if (!(cause.Kind.IsFlood() || cause.Kind.IsScan()) || isSpreadScan || isWithinCarpet
            || (finding.What.Source is { } source && cause.Target?.Contains(source) == false))
        {
            return false;
        }

        var returningShare = finding.Flows.ShareWhere((in flow) =>
            (cause.Target?.Contains(flow.Flow.Source) ?? true)
            && (cause.Source?.Contains(flow.Flow.Destination) ?? true));
        return returningShare >= MostlyShare;
    }

    public static bool LooksLikeReplies(Finding finding) => finding.Flows.ShareWhere((in flow) =>
        flow.Flow.Has(FlowTraits.Reply)
        || flow.Class is TrafficClass.Rst or TrafficClass.SynAck
        || (flow.Class == TrafficClass.Icmp && !ProbeClassifier.IsIcmpRequest(flow.Flow))) >= MostlyShare;

    private static bool IsExplainedBy(Finding finding, Finding flood)
    {
        var target = flood.What.Target!.Value;
        return finding.What.Target?.Overlaps(target) != false && finding.Flows.ShareWhere((in flow) =>
        {
            var trafficClass = flow.Class;
            return target.Contains(flow.Flow.Destination)
                && Array.Exists(flood.Vectors, vector => vector.Class == trafficClass);
        }) > MostlyShare;
    }
}
