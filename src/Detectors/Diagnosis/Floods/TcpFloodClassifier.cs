using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis.Floods;

/// <summary>Separates floods of TCP data or ACKs from sampled packets of normal connections.</summary>
/// <remarks>
/// Traffic is exempt if its flags and sizes look like connections, or if the target answers with data. It is a flood if
/// replies that the input would show are missing, and it is large or has one packet size. Where the input cannot show
/// the replies, it is at most a flood in doubt.
/// </remarks>
internal static class TcpFloodClassifier
{
    private const TcpControl Closing = TcpControl.Fin | TcpControl.Ack;

    public static FloodDecision Classify(TrafficSurge surge)
    {
        if (surge.Class == TrafficClass.Session && LooksLikeConnections(surge) is { } ordinary)
        {
            return ordinary;
        }

        var replies = RepliesTo(surge, surge.Bulk);
        if (replies.IsAnswered)
        {
            return replies.Exempt(surge, "the target answers with data");
        }

        // Among thousands of hosts, every bin has some small download whose ACKs were all missed by sampling.
        var isUniform = surge.IsUniform || surge.Flows.Tally.Bytes == 0;
        var isLarge = surge.Rate >= surge.Thresholds.SeriousRate;
        if ((replies.AreSurelyMissing && isLarge) || (replies.AreMissing && isUniform))
        {
            return FloodDecision.Flood;
        }

        // Without visible replies, ACKs of one size from very many senders may still be a popular download.
        var isToolLike = isUniform || (surge.Context.HasHistory && surge.HasVeryManySenders);
        var standsOut = surge.Context.HasHistory || (surge.IsOverLimit && surge.HasVeryManySenders);
        return surge.DoublesLink
            || (standsOut && isToolLike && (surge.Traffic.Target.IsHost || surge.HasVeryManySenders))
            ? surge.InDoubt("it may belong to connections whose other direction the input does not show")
            : surge.Exempt("only missing replies would prove a flood", "share of replies visible", 0, 1);
    }

    public static ReplyEvidence RepliesTo(TrafficSurge surge, FlowSet received)
    {
        // Header-only packets with header-only answers are a refused or incomplete handshake. A FIN does prove a
        // connection. It is often the first evidence, because exporters report closed flows before the others.
        var bare = surge.Thresholds.BarePacket;
        var isBare = received.Tally.BytesPerPacket > 0 && received.Tally.BytesPerPacket <= bare;
        return ReplyEvidence.To(surge, received, [TrafficClass.Session, TrafficClass.Ack], (in flow) =>
            !isBare || flow.Tally.BytesPerPacket > bare || flow.Flow.TcpFlags == Closing);
    }

    /// <summary>Exempts a surge if the other traffic classes rose too, as they do when real clients arrive.</summary>
    /// <param name="times">
    /// To count as a flood, the surge must be this many times the rise of the other classes.
    /// </param>
    /// <returns>Null if the surge outgrows the other classes.</returns>
    public static FloodDecision? ExemptIfOthersRose(
        TrafficSurge surge, double times, params ReadOnlySpan<TrafficClass> others)
    {
        var (own, theirs) = (surge.Rise.Excess, surge.Traffic.RiseOf(others));
        var ratio = own.Flows / theirs.Excess.Flows;
        if (surge.Class == TrafficClass.Syn)
        {
            ratio = Math.Max(ratio, own.Packets / theirs.Excess.Packets);
        }

        // A real service has some traffic of every class, so a small share is normal.
        var share = own.Flows / theirs.Now.Flows;
        if (share < surge.Thresholds.AnswerShare && surge.Rate < surge.Thresholds.SeriousRate)
        {
            return surge.Exempt(
                "it is a small share of the connections", "share of their flows", share, surge.Thresholds.AnswerShare);
        }

        // At a busy server, random variation of the sessions can exceed a flood, so require a real rise.
        var haveRisen = theirs.Now.Flows >= surge.Thresholds.Rise.Trace.Factor * theirs.Baseline.Flows;
        return haveRisen && ratio < times
            ? surge.Exempt("the rest of the connections rose with it", "times their rise", ratio, times)
            : null;
    }

    /// <summary>
    /// An attack tool sends the same flags in every flow. If flags are unknown, its flows are still very small.
    /// </summary>
    private static FloodDecision? LooksLikeConnections(TrafficSurge surge)
    {
        var (flows, thresholds) = (surge.Flows, surge.Thresholds);
        var byFlags = flows.TallyBy((in flow) => flow.Flow.TcpFlags);
        var (flags, withFlags) = byFlags.MaxBy(each => each.Value.Flows);
        if (!surge.IsNearlyAllOfRise(byFlags.Values) || flags.HasFlag(TcpControl.Syn))
        {
            var share = flags.HasFlag(TcpControl.Syn) ? 0 : withFlags.Flows / flows.Tally.Flows;
            return surge.Exempt(
                "its flags are those of connections",
                "share with equal flags and no SYN",
                share,
                thresholds.UniformShare);
        }

        // Sampled downloads also lack their handshakes, so flows from a server are evidence only when unsampled.
        var downloads = flows.ShareWhere((in flow) =>
            KnownPorts.IsServer(flow.Flow.SourcePort) && (flow.Flow.Sampling > 1 || flags == TcpControl.None));
        if (downloads > 1 - FlowSet.Dominant)
        {
            return surge.Exempt("it comes from servers", "share from servers", downloads, 1 - FlowSet.Dominant);
        }

        if (flags != TcpControl.None)
        {
            return ExemptIfOthersRose(surge, 2 * thresholds.AcksPerRequest, TrafficClass.Syn, TrafficClass.Ack);
        }

        var bulk = surge.Bulk.Tally;
        var bytes = bulk.BytesPerPacket * Math.Max(1, bulk.SeenPackets / bulk.SeenFlows / 2);
        return bytes > thresholds.BarePacket
            ? surge.Exempt("its flows carry data", "bytes for each flow", bytes, thresholds.BarePacket)
            : null;
    }
}
