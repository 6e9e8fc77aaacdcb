using Anomaly.Core;
using Anomaly.Detectors.Diagnosis.Floods;
using Anomaly.Detectors.Diagnosis.Scans;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis.Rules;

/// <summary>
/// Merges the findings of different groups that belong to one event. Each group sees only its own blocks.
/// </summary>
internal sealed class FindingMerger(FloodThresholds thresholds)
{
    private readonly FloodFindingBuilder _floods = new(thresholds);

    /// <returns>Floods first, with floods of prefixes before floods of hosts.</returns>
    public List<Finding> Merge(IReadOnlyList<Finding> findings)
    {
        static bool IsCarpet(Finding finding) =>
            finding.What.Kind.IsFlood() && finding.What.Target is { IsHost: false };

        var carpets = findings.Where(IsCarpet)
            .GroupBy(ClassOf)
            .SelectMany(alike => JoinNeighbours([.. alike], _floods.Join))
            .GroupBy(carpet => carpet.What.Target!.Value)
            .Select(alike => alike.Count() == 1 ? alike.First() : _floods.Join(alike.Key, [.. alike]))
            .ToArray();
        var byKind = findings.Where(finding => !IsCarpet(finding)).ToLookup(finding => finding.What.Kind);
        var hosts = byKind[IncidentKind.Ddos].Concat(byKind[IncidentKind.Dos]);
        return
        [
            .. carpets,
            .. hosts.Where(host => !carpets.Any(carpet => IsPartOf(host, carpet))),
            .. DecoyScanMerger.Merge(byKind[IncidentKind.PortScan]),
            .. byKind[IncidentKind.NetworkScan],
            .. byKind[IncidentKind.FlashCrowd],
            .. byKind[IncidentKind.HeavyFlow].Where(transfer => !IsInCrowd(transfer, byKind[IncidentKind.FlashCrowd])),
            .. JoinNeighbours([.. byKind[IncidentKind.Outage]], PrefixOutageRule.Join),
        ];
    }

    private static TrafficClass ClassOf(Finding flood) =>
        flood.Vectors[0].Class == TrafficClass.Fragment ? TrafficClass.Reflected : flood.Vectors[0].Class;

    private static bool IsInCrowd(Finding transfer, IEnumerable<Finding> crowds) =>
        crowds.Any(crowd => crowd.What.Target == transfer.What.Target && crowd.Strength >= transfer.Strength);

    private static bool IsPartOf(Finding host, Finding carpet) =>
        carpet.Strength > Strength.Trace
        && carpet.What.Target!.Value.Contains(host.What.Target!.Value)
        && host.Vectors.All(vector => carpet.Vectors.Any(wide => wide.Class == vector.Class))
        && CarpetPrefixFinder.IsPart(host.Flows.Tally.Packets, carpet.Flows.Tally.Packets);

    /// <summary>
    /// A block and its region can both report a carpet. The region has all its flows, and the block has its replies.
    /// </summary>
    private static IEnumerable<Finding> JoinNeighbours(
        Finding[] parts, Func<Prefix, IReadOnlyList<Finding>, Finding> join)
    {
        static Prefix TargetOf(Finding finding) => finding.What.Target!.Value;

        // A very weak finding around a real event is the same event, diluted by normal traffic. It must not widen it.
        var real = Array.FindAll(parts, part => part.Strength > Strength.Trace);
        parts = Array.FindAll(parts, part => part.Strength > Strength.Trace
            || !Array.Exists(real, other => TargetOf(part).Contains(TargetOf(other))));
        foreach (var extent in PrefixMerger.Merge(parts.Select(TargetOf)))
        {
            var inside = Array.FindAll(parts, part => extent.Contains(TargetOf(part)));
            var outermost = new List<Finding>();
            foreach (var part in inside.OrderBy(part => TargetOf(part).First).ThenBy(part => TargetOf(part).Length))
            {
                if (outermost.Count == 0 || !TargetOf(outermost[^1]).Contains(TargetOf(part)))
                {
                    outermost.Add(Array.Exists(inside, each => each.Doubt is null) ? part with { Doubt = null } : part);
                }
            }

            // A region has baselines only by subregion, so the more exact baselines of the blocks are used.
            var blocks = inside.Where(part => TargetOf(part) == Prefix.SubnetOf(TargetOf(part).First)).ToArray();
            var joined = join(extent, outermost);
            yield return blocks.Length > 1
                ? joined with
                {
                    UsualRates = blocks.Select(part => part.UsualRates).Aggregate((sum, next) => sum + next),
                }
                : joined;
        }
    }
}
