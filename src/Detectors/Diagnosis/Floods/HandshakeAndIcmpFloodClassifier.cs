using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis.Floods;

/// <summary>
/// Classifies packets that carry no data: handshake packets, resets and ICMP. They are a flood if they belong to no
/// connection and do not answer what the target sent.
/// </summary>
internal static class HandshakeAndIcmpFloodClassifier
{
    public static bool Includes(TrafficClass trafficClass) =>
        IsNeverStream(trafficClass) || trafficClass is TrafficClass.SynAck or TrafficClass.Rst;

    /// <summary>No connection or call sends hundreds of these packets, so even one flow can be a flood.</summary>
    public static bool IsNeverStream(TrafficClass trafficClass) =>
        trafficClass is TrafficClass.Syn or TrafficClass.OddFlags or TrafficClass.Icmp;

    public static FloodDecision Classify(TrafficSurge surge)
    {
        if (CausesOf(surge) is not { } causes)
        {
            return FloodDecision.Flood;
        }

        var replies = ReplyEvidence.To(surge, surge.Flows, [.. TrafficClasses.All], (in flow) =>
            flow.ProbeSign != ProbeSign.None || causes.Contains(flow.Class));
        if (replies.IsAnswered)
        {
            return replies.Exempt(surge, "it answers what the target sent");
        }

        // Replies to outgoing scans cannot explain a whole prefix: its hosts do not all start to scan at once.
        if (replies.AreMissing || !surge.Traffic.Target.IsHost)
        {
            return FloodDecision.Flood;
        }

        const string Doubt = "it may answer what the target sent, which the input does not show";
        return surge.IsBroad || surge.IsOverLimit || surge.DoublesLink
            ? surge.InDoubt(Doubt)
            : FloodDecision.Harmless(Doubt, "senders", surge.SenderCount, surge.Thresholds.ManySenders);
    }

    /// <summary>The classes that the surge may be the answer to; null if it is no answer.</summary>
    private static TrafficClass[]? CausesOf(TrafficSurge surge) => surge.Class switch
    {
        TrafficClass.SynAck => [TrafficClass.Syn],
        TrafficClass.Rst => [TrafficClass.Syn, TrafficClass.Ack, TrafficClass.OddFlags],
        TrafficClass.Icmp
            when surge.Flows.ShareWhere((in flow) => ProbeClassifier.IsIcmpRequest(flow.Flow)) < FlowSet.Dominant =>
            [TrafficClass.Udp, TrafficClass.Syn],
        _ => null,
    };
}
