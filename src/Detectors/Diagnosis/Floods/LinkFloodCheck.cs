using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis.Floods;

/// <summary>Recognizes a fast burst that doubles the traffic of the whole link, even on a small link.</summary>
internal static class LinkFloodCheck
{
    public static bool IsLargeEnough(in RiseOverBaseline rise, RuleContext context, LinkFloodThresholds thresholds)
    {
        var excess = rise.Excess;
        var rest = context.UsualLink.Flows > 0 ? context.UsualLink : context.Link.Above(rise.Now.Volume);
        var isEnough = excess.Packets >= thresholds.FewestPackets
            || (!context.Input.IsExposed && excess.Flows >= thresholds.FewestUnexposedFlows);
        return context.Link.Flows > 0 && isEnough && (excess.Packets >= rest.Packets || excess.Bytes > rest.Bytes);
    }

    public static bool IsBurst(FlowSet flows, TrafficClass trafficClass, LinkFloodThresholds thresholds)
    {
        if (flows.Tally.Packets < thresholds.LeastRate * flows.Seconds)
        {
            return false;
        }

        if (trafficClass != TrafficClass.Session || 2 * flows.ShareWhere((in flow) => flow.IsProbe) > 1)
        {
            return true;
        }

        // One web page or a flash crowd can double a small link's sessions. Only counts separate these from a flood.
        return flows.Tally.Flows >= thresholds.FewestConnections
            && (flows.Tally.Bytes > 0 || flows.DominantValue((in flow) => flow.Flow.Source) is not null);
    }
}
