using Anomaly.Core;
using Anomaly.Detectors.Diagnosis.Scans;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis.Floods;

/// <summary>Recognizes a surge that is a scan, so that it is not reported as a flood.</summary>
internal static class ScanNotFloodCheck
{
    /// <returns>Null unless the surge is a scan.</returns>
    public static RuleRejection? Of(TrafficSurge surge)
    {
        var isTooFast = surge.Traffic.Target.IsHost && surge.Rate >= surge.Thresholds.CriticalRate;
        return isTooFast || !IsMostlyProbes(surge) ? null : OfOneScanner(surge) ?? OfManyScanners(surge);
    }

    /// <summary>A prefix also has its normal flows, so the probes are compared with the rise, not the total.</summary>
    private static bool IsMostlyProbes(TrafficSurge surge)
    {
        var all = surge.Flows.Tally.Flows;
        var probes = all * surge.Flows.ShareWhere((in flow) => flow.ProbeSign != ProbeSign.None);
        var risen = surge.Traffic.Target.IsHost ? all : Math.Clamp(surge.Rise.Excess.Flows, all / 2, all);
        return probes >= FlowSet.Dominant * risen;
    }

    /// <summary>One source that moves on to another port or host with almost every flow is scanning.</summary>
    private static RuleRejection? OfOneScanner(TrafficSurge surge)
    {
        // A network's normal flows can outnumber the probes, so the source is compared with the rise.
        var (flows, many) = (surge.Flows, surge.Thresholds.ManySenders);
        var (source, fromSource) = flows.TallyBy((in flow) => flow.Flow.Source).MaxBy(each => each.Value.Flows);
        var hasOneSource = fromSource.Flows >= FlowSet.Dominant * surge.Rise.Excess.Flows;
        var probes = hasOneSource ? flows.Where((in flow) => flow.Flow.Source == source) : flows;
        var targets = probes.Distinct((in flow) => (flow.Flow.Destination, flow.ProbedPort)).Count;
        var fewest = hasOneSource ? Math.Clamp(many, fromSource.SeenFlows / 10, fromSource.SeenFlows / 2) : many;
        return targets > TrafficSurge.TopSenders && targets >= fewest
            && (hasOneSource || DecoyScanMerger.HasDecoys(flows))
            ? new RuleRejection("it is a scan", "hosts and ports probed", targets, fewest)
            : null;
    }

    /// <summary>Probes of a prefix are a scan, not a flood, if each address gets only a low rate.</summary>
    private static RuleRejection? OfManyScanners(TrafficSurge surge)
    {
        var target = surge.Traffic.Target;
        if (target.IsHost || !target.First.IsV4 || surge.Rise.Now.Bytes == 0)
        {
            return null;
        }

        // A scanner needs the answers, so its address is real and repeats, although not within a few seconds.
        var areSourcesReal = 2 * surge.Flows.Distinct((in flow) => flow.Flow.Source).Count < surge.Flows.Count
            || !surge.HasVeryMany((in flow) => flow.Flow.Source.Hash());
        var most = areSourcesReal || (surge.Context.IsWindow && !surge.IsOverLimit)
            ? 1
            : surge.Thresholds.BackgroundRate;
        var rate = surge.Rate * PrefixMerger.ShareOf(Prefix.Host(target.First), target);
        return rate < most ? new RuleRejection("it is a scan", "probes/s for each address", rate, most) : null;
    }
}
