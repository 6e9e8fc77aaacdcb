using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis.Floods;

/// <summary>
/// Classifies a surge of a few long flows. On any port, they count as a transfer, tunnel, video or call until they
/// exceed a limit. Below it, only small packets of one size whose replies are certainly missing are reported.
/// </summary>
internal static class LongFlowFloodClassifier
{
    private const string Reason = "it is a few flows, as a transfer, a tunnel or a call is";

    /// <summary>A video is acknowledged far more rarely than a download.</summary>
    private const double LeastAnswerShare = 0.005;

    public static FloodDecision Classify(TrafficSurge surge)
    {
        var decision = ClassifyByRate(surge);

        // A download runs at line rate until it ends, so a few seconds above a limit are no evidence.
        var (context, longFlow) = (surge.Context, surge.Thresholds.LongFlow);
        return decision.Doubt is not null && context.IsWindow && context.Seconds < longFlow && HasFullPackets(surge)
            ? FloodDecision.Harmless(Reason, "seconds above the limit", context.Seconds, longFlow)
            : decision;
    }

    /// <summary>A tunnel that carries nothing but bare headers is not exempt.</summary>
    private static bool IsTunnel(TrafficSurge surge) =>
        surge.Flows.ShareWhere((in flow) => Tunnels.Carries(flow.Flow.Protocol, flow.Flow.DestinationPort))
            >= FlowSet.Dominant
        && surge.Rise.Now.BytesPerPacket > 2 * surge.Thresholds.BarePacket;

    private static bool HasFullPackets(TrafficSurge surge) =>
        surge.Rise.Now.BytesPerPacket >= surge.Thresholds.FullPacket;

    private static FloodDecision ClassifyByRate(TrafficSurge surge)
    {
        var thresholds = surge.Thresholds;
        var rate = surge.DoublesLink ? surge.Rise.Excess.Packets / surge.Flows.Seconds : surge.Rate;
        if (rate < thresholds.SeriousRate && !surge.IsOverLimit)
        {
            return FloodDecision.Harmless(Reason, "senders", surge.SenderCount, thresholds.ManySenders);
        }

        // The receiver controls the rate of TCP. A scrubber's tunnel carries whatever is clean, and gets no replies.
        if (TrafficSurge.IsTcp(surge.Flows) || IsTunnel(surge))
        {
            return surge.Exempt(Reason, "times the limit for bits", surge.Load, thresholds.Ceiling);
        }

        var isFull = HasFullPackets(surge);
        var isOverBitLimit = RateLimitCheck.LowerBoundFactor(surge.Rise.Now) * surge.BitLoad >= 1;
        var looksGenerated = !isFull && !surge.Class.IsSession() && surge.IsUniform;
        if (isOverBitLimit || surge.IsOverLimit || surge.DoublesLink || looksGenerated)
        {
            var replies = DatagramFloodClassifier.RepliesTo(surge, surge.Flows) with { LeastShare = LeastAnswerShare };
            var mayBeVideo = isFull && 2 * surge.Load < thresholds.Ceiling;
            if (replies.AreSurelyMissing && !mayBeVideo && (surge.IsOverLimit || surge.DoublesLink))
            {
                return FloodDecision.Flood;
            }

            var isOnlyTraffic = surge.DoublesLink && surge.Context.Input.ReplyShare is null;
            var isSuspect = replies.AreSurelyMissing || isOnlyTraffic || (!isFull && surge.IsOverLimit);
            if (isOverBitLimit || (isSuspect && !replies.IsAnswered))
            {
                return FloodDecision.InDoubt(DatagramFloodClassifier.OneWayDoubt);
            }
        }

        return surge.Exempt(Reason, "times the limit for bits", surge.BitLoad, threshold: 1);
    }
}
