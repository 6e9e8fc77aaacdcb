using Anomaly.Core;
using Anomaly.Detectors.Probing;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis.Scans;

/// <summary>Counts the probes, other flows and answers of one source and protocol in one bin.</summary>
internal static class ProbeCounter
{
    private const int MinutesOfRetries = 1;

    /// <summary>The largest weight of a downsampled probe, so that a few probes cannot make a scan.</summary>
    private const float MostWeight = 4;

    /// <summary>The traffic classes of a protocol's conversations. Resets and ICMP only end or refuse them.</summary>
    public static TrafficClass[] ConversationClasses(byte protocol) => protocol switch
    {
        IpProtocol.Tcp =>
            [TrafficClass.Session, TrafficClass.Ack, TrafficClass.Syn, TrafficClass.SynAck, TrafficClass.OddFlags],
        IpProtocol.Udp => [TrafficClass.Udp, TrafficClass.Reflected, TrafficClass.Fragment],
        IpProtocol.Icmp or IpProtocol.IcmpV6 => [],
        _ => [TrafficClass.OtherProtocol],
    };

    /// <param name="source">The traffic to and from the source.</param>
    /// <param name="probes">At least one probe.</param>
    public static ProbeBin Count(TargetTraffic source, byte protocol, FlowSet probes, RecentProbeTable recentProbes)
    {
        var (counts, time) = (default(ProbeCounts), source.Context.To);
        var (cover, first) = ((Prefix?)null, long.MaxValue);
        var proberHash = source.Target.First.Hash(protocol);
        for (var index = 0; index < probes.Count; index++)
        {
            ref readonly var probe = ref probes[index];
            var host = Prefix.Host(probe.Flow.Destination);
            (cover, first) = (first == long.MaxValue ? host : cover?.Cover(host), Math.Min(first, probe.Flow.Start));

            var weight = Math.Min(MostWeight, (float)(probe.Tally.Flows / probe.Tally.SeenFlows));
            var hostHash = probe.Flow.Destination.Hash(proberHash);
            var minutesAgo = recentProbes.Add(StableHash.Combine(hostHash, probe.ProbedPort), time);
            counts.Targets += minutesAgo is null ? weight : 0;
            counts.Returns += minutesAgo > MinutesOfRetries ? weight : 0;
            counts.Hosts += recentProbes.Add(hostHash, time) is null ? weight : 0;
            counts.Ports += recentProbes.Add(StableHash.Combine(proberHash, probe.ProbedPort), time) is null ? 1 : 0;
            counts.Probes += weight;
            counts.Blatant += probe.Class is TrafficClass.Syn or TrafficClass.OddFlags ? weight : 0;
        }

        // If nearly every sampled probe has a different port, assume the same for those that sampling dropped.
        counts.Ports *= counts.Ports >= FlowSet.Dominant * probes.Count ? counts.Probes / probes.Count : 1;
        var classes = ConversationClasses(protocol);
        counts.Others = (float)OthersOf(source, probes, classes);
        counts.Answers = (float)source.TallyOf(classes, isSent: false).Flows;
        return new ProbeBin(counts, probes.Tally.Volume, cover, first);
    }

    /// <summary>
    /// A bot that probes one port may also browse, so then only its other traffic to that port counts.
    /// </summary>
    private static double OthersOf(TargetTraffic source, FlowSet probes, TrafficClass[] classes)
    {
        var others = Math.Max(0, source.TallyOf(classes, isSent: true).Flows - probes.Tally.Flows);
        if (others == 0 || probes.ShareWhere((in flow) => flow.Class == TrafficClass.Syn) < FlowSet.Dominant
            || probes.DominantTargetPort() is not { } port || KnownPorts.IsWeb(port))
        {
            return others;
        }

        return source.Sent(classes).Where((in flow) => flow.Flow.DestinationPort == port && !flow.IsProbe).Tally.Flows;
    }
}
