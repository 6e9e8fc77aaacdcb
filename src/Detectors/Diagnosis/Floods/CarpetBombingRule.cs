using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis.Floods;

/// <summary>Returns the baseline of any prefix, derived from its parts or from the enclosing prefix.</summary>
internal delegate TargetBaseline PrefixBaselines(Prefix prefix);

/// <summary>
/// Finds carpet bombing: applies the flood rule to each prefix over which one traffic class is spread evenly.
/// </summary>
internal sealed class CarpetBombingRule(FloodRule floods)
{
    /// <param name="around">The prefix to search.</param>
    public IEnumerable<(Prefix Extent, RuleResult Result)> Examine(
        TargetTraffic around, TrafficClass trafficClass, PrefixBaselines baselines, Func<Prefix, bool> isWanted)
    {
        TrafficClass[] spreadClasses = trafficClass is TrafficClass.Reflected or TrafficClass.Fragment
            ? [TrafficClass.Reflected, TrafficClass.Fragment]
            : [trafficClass];
        var extents = CarpetPrefixFinder.Find(
            around.Target,
            around.Received(spreadClasses),
            around.RiseOf(spreadClasses).Baseline,
            floods.Thresholds.SeriousRate * around.Context.Seconds,
            (prefix, flows) => SeparateVictimsCheck.MayBeSeparate(
                prefix, flows, around.Context.Seconds, floods.Thresholds.CriticalRate / 2));
        extents.RemoveAll(each => !isWanted(each.Extent));
        if (extents.Count == 0)
        {
            yield break;
        }

        var others = around.Received([.. TrafficClasses.All.Except(spreadClasses)]);
        var sent = around.Sent([.. TrafficClasses.All]);
        foreach (var (extent, spread) in extents)
        {
            var traffic = new SampledTraffic(
                extent,
                around.Context,
                WithBackground(baselines(extent), trafficClass, extent, around.Context),
                FlowSet.Concat([spread, others.Where((in flow) => extent.Contains(flow.Flow.Destination))]),
                sent.Where((in flow) => extent.Contains(flow.Flow.Source)));
            yield return (extent, floods.Examine(traffic, spreadClasses));
        }
    }

    /// <summary>Null unless the network has a per-network limit and exceeds it.</summary>
    public Finding? ExamineNetwork(TargetTraffic network)
    {
        var context = network.Context;
        return floods.Examine(network, TrafficClasses.All).Finding is { } flood
            && floods.LimitTable.For(network.Target)
                .Any(limit => RateLimitCheck.IsBreached(limit, flood.Flows, default, context))
            && CarpetPrefixFinder.IsSpread(flood.Flows)
            ? flood with { IsOverLimit = true }
            : null;
    }

    /// <summary>
    /// Background scans cover every network evenly. At a cold start there is no baseline for them, so one is assumed.
    /// </summary>
    private TargetBaseline WithBackground(
        TargetBaseline usual, TrafficClass flooded, Prefix extent, RuleContext context)
    {
        if (context.HasHistory || !extent.First.IsV4)
        {
            return usual;
        }

        var addresses = 1 / PrefixMerger.ShareOf(Prefix.Host(extent.First), extent);
        var packets = floods.Thresholds.BackgroundRate * addresses * context.Seconds;
        return (trafficClass, isSent) =>
            isSent || trafficClass != flooded || usual(trafficClass, isSent).Packets >= packets
                ? usual(trafficClass, isSent)
                : new Volume(Flows: packets, packets, Bytes: packets * floods.Thresholds.FullPacket);
    }
}
