using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Incidents;

/// <summary>
/// Builds an incident's profile: its top sources, networks, ports and packet sizes, and sample flows.
/// </summary>
internal static class IncidentProfileBuilder
{
    private const int Listed = 10;
    private const int SampleFlows = 50;

    private static readonly int[] SizeLimits = [64, 128, 256, 512, 1024, 1280, 1500];

    public static IncidentProfile Of(FlowSet flows) => new()
    {
        Sources = Top(flows, (in flow) => flow.Flow.Source, source => source.ToString()),
        SourceNetworks = Top(flows, NetworkOf, network => network.Subnet?.ToString() ?? $"AS{network.System}"),
        SourcePorts = Top(flows, (in flow) => ServicePort.At(flow.Flow, flow.Flow.SourcePort), port => $"{port}"),
        TargetPorts = Top(flows, (in flow) => ServicePort.At(flow.Flow, flow.Flow.DestinationPort), port => $"{port}"),
        PacketSizes = flows.Tally.Bytes > 0 ? Top(flows, SizeClassOf, NameOfSizeClass) : [],
        SampleFlows = [.. flows.Select((in flow) => flow.Flow).Where((_, index) => index % StrideOf(flows) == 0)],
    };

    private static int StrideOf(FlowSet flows) => 1 + ((flows.Count - 1) / SampleFlows);

    private static double ShareOf(Tally part, FlowSet all) =>
        Math.Round(part.Packets / Math.Max(1, all.Tally.Packets), 4);

    private static Portion[] Top<T>(FlowSet flows, FlowFunction<T> key, Func<T, string> nameOf)
        where T : notnull =>
    [
        .. flows.TallyBy(key)
            .OrderByDescending(each => each.Value.Packets)
            .Take(Listed)
            .Select(each => new Portion(nameOf(each.Key), ShareOf(each.Value, flows))),
    ];

    private static (uint System, Prefix? Subnet) NetworkOf(in SampledFlow flow) =>
        flow.Flow.SourceAs != 0 ? (flow.Flow.SourceAs, null) : (0, Prefix.SubnetOf(flow.Flow.Source));

    private static int SizeClassOf(in SampledFlow flow)
    {
        var size = flow.Flow.Bytes / Math.Max(1, flow.Flow.Packets);
        return SizeLimits.Count(limit => size > limit);
    }

    private static string NameOfSizeClass(int index) => index switch
    {
        0 => $"up to {SizeLimits[0]} B",
        _ when index == SizeLimits.Length => $"over {SizeLimits[^1]} B",
        _ => $"{SizeLimits[index - 1] + 1} to {SizeLimits[index]} B",
    };
}
