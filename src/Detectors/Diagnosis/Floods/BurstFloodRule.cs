using Anomaly.Core;
using Anomaly.Detectors.Statistics;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis.Floods;

/// <summary>
/// Applies the flood rule to a host's bin, and then to its busiest seconds. At a busy host a flood of a few seconds
/// hardly raises the whole bin.
/// </summary>
internal sealed class BurstFloodRule(FloodRule floods, BinWidth width)
{
    private const long WindowMilliseconds = 5000;

    /// <summary>A quick test on the totals of one traffic class; false if they rule out a burst.</summary>
    public bool MayBeBurst(TrafficClass trafficClass, in RiseOverBaseline rise, RuleContext context) =>
        trafficClass != TrafficClass.Session && context.HasHistory && context.To - context.From > 2 * WindowMilliseconds
        && rise.Excess.Packets >= floods.Thresholds.SeriousRate * WindowMilliseconds / 1000
        && rise.Factor < floods.Thresholds.Rise.Clear.Factor
        && rise.Now.SeenFlows >= floods.Thresholds.ManySenders
        && SigmasOfRecords(rise) >= floods.Thresholds.Rise.Trace.Sigmas;

    public RuleResult Examine(TargetTraffic host, IReadOnlyList<TrafficClass> classes)
    {
        var whole = floods.Examine(host, classes);
        foreach (var trafficClass in whole.Finding?.Strength >= Strength.Clear ? [] : classes.Order().ToArray())
        {
            if (MayBeBurst(trafficClass, host.RiseOf(trafficClass), host.Context)
                && BusiestWindowOf(host, trafficClass) is { } window
                && floods.Examine(window, [trafficClass]).Finding is { Strength: Strength.Sudden, Doubt: null } burst)
            {
                return whole with { Finding = burst };
            }
        }

        return whole;
    }

    private static double SigmasOfRecords(in RiseOverBaseline rise) =>
        PoissonNoise.Excess(rise.Now.SeenFlows, rise.Now.SeenFlows * rise.Baseline.Flows / rise.Now.Flows);

    /// <returns>Null unless the short flows of that window have most of the bin's rise.</returns>
    private SampledTraffic? BusiestWindowOf(TargetTraffic host, TrafficClass trafficClass)
    {
        var context = host.Context;
        var bySecond = host.Received(trafficClass)
            .Where((in flow) => flow.Flow.End - flow.Flow.Start <= WindowMilliseconds)
            .TallyBy((in flow) => Math.Max(flow.Flow.Start, context.From) / 1000 * 1000);
        double PacketsFrom(long start) => bySecond
            .Where(each => each.Key >= start && each.Key < start + WindowMilliseconds)
            .Sum(each => each.Value.Packets);
        var from = bySecond.Keys.Order().DefaultIfEmpty(context.From).MaxBy(PacketsFrom);
        if (2 * PacketsFrom(from) < host.RiseOf(trafficClass).Excess.Packets)
        {
            return null;
        }

        var to = Math.Min(context.To, from + WindowMilliseconds);
        var share = (double)(to - from) / (context.To - context.From);
        return new SampledTraffic(
            host.Target,
            context with { From = from, To = to, Link = default, UsualLink = default },
            (each, isSent) => host.Baseline(each, isSent) * share,
            host.Received([.. TrafficClasses.All]).Within(from, to, width),
            host.Sent([.. TrafficClasses.All]).Within(from, to, width))
        {
            Whole = host,
        };
    }
}
