using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis.Floods;

/// <summary>Names the attack vector of a flood, such as "syn-flood" or "ntp-amplification".</summary>
internal static class FloodVectorClassifier
{
    public static VectorTraffic Of(TrafficSurge surge)
    {
        // Large answers arrive mostly as fragments, and only the first fragment has the service's port.
        var carrier = surge.Flows.WithClass(surge.Class);
        var (protocol, sourcePort) = (carrier.DominantProtocol(), carrier.DominantSourcePort());
        var isLarge = surge.Rise.Now.BytesPerPacket >= surge.Thresholds.AmplifiedPacket;
        var isAmplified = protocol == IpProtocol.Udp && sourcePort is not null && surge.HasManySenders && isLarge;
        var name = surge.Class switch
        {
            TrafficClass.Reflected when carrier.Tally.Bytes > 0 && !isLarge => "udp-flood",
            TrafficClass.Reflected => $"{KnownPorts.AmplifierAt(sourcePort ?? 0) ?? "udp"}-amplification",
            TrafficClass.Udp or TrafficClass.Session when isAmplified => "udp-amplification",
            TrafficClass.Session when protocol == IpProtocol.Udp => "udp-flood",
            _ => NameOf(surge.Class),
        };
        var totals = EventTrafficTotals.Of(surge.Flows, surge.Context);
        return new VectorTraffic(name, surge.Class, protocol, sourcePort, carrier.DominantTargetPort(), totals);
    }

    private static string NameOf(TrafficClass trafficClass) => trafficClass switch
    {
        TrafficClass.Syn => "syn-flood",
        TrafficClass.SynAck => "syn-ack-reflection",
        TrafficClass.Rst => "rst-flood",
        TrafficClass.Ack => "ack-flood",
        TrafficClass.Session or TrafficClass.OddFlags => "tcp-flood",
        TrafficClass.Udp => "udp-flood",
        TrafficClass.Fragment => "fragment-flood",
        TrafficClass.Icmp => "icmp-flood",
        _ => "ip-flood",
    };
}
