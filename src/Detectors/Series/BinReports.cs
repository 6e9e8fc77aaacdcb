using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Series;

/// <summary>Reduces a bin to the rates and top talkers that charts show.</summary>
public static class BinReports
{
    private const int Listed = 10;
    private const double MarginSigmas = 4;

    public static BinReport Of(string partition, BinSketch bin)
    {
        var flows = FlowSet.Of(bin.Sample, (in _) => true);
        var baseline = bin.Link.Usual.Flows > 0 ? RatesOf(bin.Link.Usual, bin) : null;
        return new BinReport(partition, bin.Start, bin.End, RatesOf(bin.Link.Total, bin), baseline, bin.IsComplete)
        {
            Margin = baseline is null ? null : RatesOf(bin.Link.Sigma * MarginSigmas, bin),
            TopSources = Top(flows, (in flow) => flow.Flow.Source, bin),
            TopTargets = Top(flows, (in flow) => flow.Flow.Destination, bin),
            TopPorts = Top(flows, ServiceOf, bin),
        };
    }

    /// <summary>The lower port is nearly always the server's.</summary>
    private static ServicePort ServiceOf(in SampledFlow flow) =>
        ServicePort.At(flow.Flow, Math.Min(flow.Flow.SourcePort, flow.Flow.DestinationPort));

    private static Rates RatesOf(Volume volume, BinSketch bin) =>
        new(8 * volume.Bytes / bin.Seconds, volume.Packets / bin.Seconds, volume.Flows / bin.Seconds);

    /// <summary>
    /// The largest by bits and the largest by packets, so that a flood of tiny packets is among them.
    /// </summary>
    private static Talker[] Top<T>(FlowSet flows, FlowFunction<T> key, BinSketch bin)
        where T : notnull
    {
        var tallies = flows.TallyBy(key);
        var top = tallies.OrderByDescending(each => each.Value.Bytes).Take(Listed)
            .Union(tallies.OrderByDescending(each => each.Value.Packets).Take(Listed));
        return [.. top.Select(each => new Talker($"{each.Key}", RatesOf(each.Value.Volume, bin)))];
    }
}
