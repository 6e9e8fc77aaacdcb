using Anomaly.Core;

namespace Anomaly.Detectors.Diagnosis.Scans;

/// <summary>
/// Recognizes decoy scans, where a scanner hides among forged sources that send the same probes at the same time.
/// </summary>
internal static class DecoyScanMerger
{
    private const int FewestSources = 3;
    private const int MostSources = 32;

    /// <summary>Whether a few sources all probe the same targets.</summary>
    public static bool HasDecoys(FlowSet probes)
    {
        var sources = probes.Distinct((in flow) => flow.Flow.Source).Count;
        var targets = probes.Distinct((in flow) => (flow.Flow.Destination, flow.ProbedPort)).Count;
        var visits = probes.Distinct((in flow) => (flow.Flow.Source, flow.Flow.Destination, flow.ProbedPort)).Count;
        return sources is >= FewestSources and <= MostSources && visits >= FlowSet.Dominant * sources * targets;
    }

    /// <summary>Merges scans that differ only in their source into one scan without a source.</summary>
    public static IEnumerable<Finding> Merge(IEnumerable<Finding> scans) => scans
        .GroupBy(scan => scan.What with { Source = null })
        .SelectMany(alike => alike.Count() >= FewestSources ? Merge(alike.Key, [.. alike]) : [.. alike]);

    private static Finding[] Merge(EventDescription what, Finding[] alike)
    {
        var probes = FlowSet.Concat(alike.Select(scan => scan.Flows));
        if (what.Kind != IncidentKind.PortScan || what.Target is null || !HasDecoys(probes))
        {
            return alike;
        }

        var totals = alike.Select(scan => scan.Totals).Aggregate((sum, next) => sum.AddConcurrent(next));
        return [alike[0] with { What = what, Totals = totals, Flows = probes, Sources = alike.Length }];
    }
}
