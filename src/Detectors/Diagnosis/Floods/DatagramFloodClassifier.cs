using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis.Floods;

/// <summary>Separates datagram floods with many senders from normal answers, games and peer-to-peer.</summary>
/// <remarks>
/// Amplified answers that the target did not request are a flood, and so are datagrams whose replies are certainly
/// missing. Otherwise three signs are counted: one packet size, very many senders, and missing replies on a link that
/// shows some replies. Two signs make a flood, and one sign makes a flood in doubt.
/// </remarks>
internal static class DatagramFloodClassifier
{
    public const string OneWayDoubt = "it may be transfers, tunnels, calls or video";

    private const int SureSigns = 2;

    public static FloodDecision Classify(TrafficSurge surge)
    {
        // Real browsers raise both QUIC and TCP, even if the server's answers take another link.
        if (surge.Class == TrafficClass.Udp && surge.Flows.DominantTargetPort() == KnownPorts.Https
            && TcpFloodClassifier.ExemptIfOthersRose(surge, times: 2, TrafficClass.Session, TrafficClass.Ack)
                is { } crowd)
        {
            return crowd;
        }

        var replies = RepliesTo(surge, surge.Bulk);
        if (replies.IsAnswered)
        {
            return ClassifyAnswered(surge, replies);
        }

        if (IsAmplified(surge))
        {
            return FloodDecision.Flood;
        }

        var decision = replies.AreSurelyMissing ? FloodDecision.Flood : ClassifyBySigns(surge, replies);
        return decision == FloodDecision.Flood && surge.MayBeOneWayStreams
            ? FloodDecision.InDoubt(OneWayDoubt)
            : decision;
    }

    public static ReplyEvidence RepliesTo(TrafficSurge surge, FlowSet received) => ReplyEvidence.To(
        surge, received, surge.Class == TrafficClass.OtherProtocol
            ? [TrafficClass.OtherProtocol]
            : [TrafficClass.Udp, TrafficClass.Reflected, TrafficClass.Fragment, TrafficClass.Session]);

    /// <summary>
    /// Whether these are large answers from a service that seldom sends many of them, or non-initial fragments without
    /// their first fragment.
    /// </summary>
    public static bool IsAmplified(TrafficSurge surge)
    {
        var size = surge.Rise.Now.BytesPerPacket;
        if (surge.Class == TrafficClass.Fragment)
        {
            return surge.Traffic.RiseOf(TrafficClass.Udp, TrafficClass.Reflected).Excess.Packets
                < surge.Thresholds.AnswerShare * surge.Rise.Excess.Packets;
        }

        var port = surge.Class == TrafficClass.Reflected
            ? surge.Flows.WithClass(TrafficClass.Reflected).DominantSourcePort()
            : null;
        return port is { } service && !KnownPorts.CarriesTunnels(service)
            && size >= (service == KnownPorts.Dns ? surge.Thresholds.FullPacket : surge.Thresholds.AmplifiedPacket);
    }

    /// <summary>A server also answers a query flood, so a sudden, large rise of queries is a flood in doubt.</summary>
    private static FloodDecision ClassifyAnswered(TrafficSurge surge, ReplyEvidence replies)
    {
        var areQueries = surge.Flows.DominantTargetPort() is { } port
            && port != KnownPorts.Https
            && KnownPorts.IsServer(port);
        if (!areQueries || !surge.Context.HasHistory || surge.Rate < surge.Thresholds.SeriousRate
            || !surge.Thresholds.Rise.Sudden.IsReachedBy(surge.Rise) || !surge.HasVeryManySenders)
        {
            return replies.Exempt(surge, "the target answers it, or asked for it");
        }

        return FloodDecision.InDoubt("the server answers the queries");
    }

    private static FloodDecision ClassifyBySigns(TrafficSurge surge, ReplyEvidence replies)
    {
        bool[] indicators = [surge.IsUniform, surge.HasVeryManySenders];
        var signs = indicators.Count(isShown => isShown);

        // A DNS or NTP server also has very many clients, and their queries are alike.
        var mayBeServed = surge.Flows.DominantTargetPort() is { } port && KnownPorts.IsUdpService(port)
            && (!surge.Context.HasHistory || surge.Rise.Baseline.Flows >= 1
                || surge.Rise.Now.BytesPerPacket < surge.Thresholds.AmplifiedPacket);
        signs = mayBeServed ? Math.Min(1, signs) : signs;

        // In a window of a few seconds, the replies to a few sources may not have been exported yet.
        var areMissing = replies.AreMissing && (signs == 0 || !surge.Context.IsWindow || surge.HasManySources);
        signs += areMissing && (signs > 0 || surge.IsOverLimit) ? 1 : 0;

        // At a cold start there is no baseline, so a rise is no evidence.
        var standsOut = surge.Context.HasHistory || surge.IsOverLimit;
        if (signs >= SureSigns && (standsOut || surge.DoublesLink))
        {
            return FloodDecision.Flood;
        }

        // A whole prefix normally has very many senders, so it also needs a sudden rise.
        var isClearRise = surge.Traffic.Target.IsHost
            || (surge.Context.HasHistory && surge.Thresholds.Rise.Sudden.IsReachedBy(surge.BroadRise));
        return surge.DoublesLink || (signs > 0 && standsOut && isClearRise)
            ? surge.InDoubt("it may belong to conversations whose other direction the input does not show")
            : surge.Exempt(
                "it looks like conversations whose replies are not visible", "signs of a flood", signs, SureSigns);
    }
}
