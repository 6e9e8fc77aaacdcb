using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Dsnsf;

/// <summary>The evidence for an alarm: the top addresses and ports in the measure that deviates.</summary>
internal static class TopTalkerEvidence
{
    private const int Listed = 3;

    public static Fact[] Of(BinSketch bin, Func<Tally, double> amount)
    {
        var flows = FlowSet.Of(bin.Sample, (in _) => true);
        return flows.Count == 0 ? [] :
        [
            new("top_sources", Top(flows, (in flow) => flow.Flow.Source, amount)),
            new("top_targets", Top(flows, (in flow) => flow.Flow.Destination, amount)),
            new("top_source_ports", Top(flows, (in flow) => flow.Flow.SourcePort, amount)),
            new("top_target_ports", Top(flows, (in flow) => flow.Flow.DestinationPort, amount)),
        ];
    }

    private static string Top<T>(FlowSet flows, FlowFunction<T> key, Func<Tally, double> amount)
        where T : notnull
    {
        var total = Math.Max(1, amount(flows.Tally));
        var top = flows.TallyBy(key).OrderByDescending(each => amount(each.Value)).Take(Listed);
        return string.Join(", ", top.Select(each => $"{each.Key} ({Units.Percent(amount(each.Value) / total)})"));
    }
}
