using Anomaly.Core;

namespace Anomaly.Detectors.Senatus;

/// <summary>One bin's small flows, by heuristic and feature.</summary>
/// <param name="EdgeSystems">AS numbers that are on so many flows that their subnets are counted instead.</param>
/// <param name="FlowsPerSeen">How many flows one sampled flow stands for.</param>
public sealed record SmallFlowHistograms(Histogram[] Histograms, uint[] EdgeSystems, double FlowsPerSeen)
{
    internal const int Features = 4;

    internal Histogram Of(Heuristic heuristic, Feature feature) =>
        Histograms[((int)heuristic * Features) + (int)feature];

    internal static ulong ValueOf(in Flow flow, Feature feature, uint[] edgeSystems) => feature switch
    {
        Feature.SourceNetwork => NetworkOf(flow.SourceAs, flow.Source, edgeSystems),
        Feature.DestinationNetwork => NetworkOf(flow.DestinationAs, flow.Destination, edgeSystems),
        Feature.SourcePort => flow.SourcePort,
        _ => flow.DestinationPort,
    };

    private static ulong NetworkOf(uint system, Address address, uint[] edgeSystems) =>
        system == 0 || edgeSystems.Contains(system) ? Prefix.SubnetOf(address).First.Hash() : system;
}
