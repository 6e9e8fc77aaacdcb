using Anomaly.Detectors.Inputs;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis.Floods;

/// <summary>Measures whether a target replies to the traffic it receives, as a client or a server does.</summary>
/// <param name="Share">The packets sent in reply, as a share of the received packets above the baseline.</param>
/// <param name="LeastShare">The share that indicates a conversation, lowered if only some replies are visible.</param>
/// <param name="Visibility">How well the input would show replies to these senders.</param>
internal readonly record struct ReplyEvidence(double Share, double LeastShare, ReplyVisibility Visibility)
{
    /// <summary>
    /// Asymmetric routing hides replies to whole networks, so the link's average applies only to many networks.
    /// </summary>
    private const int ManyNetworks = 8;
    private const double NearlyAllVisible = 0.95;

    /// <summary>If fewer sampled replies are expected, sampling may have missed all of them.</summary>
    private const double FewestExpected = 2;

    public bool IsAnswered => Share >= LeastShare;

    /// <summary>Whether replies are missing although the input would show them.</summary>
    public bool AreMissing => !IsAnswered && Visibility is ReplyVisibility.Partial or ReplyVisibility.Full;

    public bool AreSurelyMissing => !IsAnswered && Visibility == ReplyVisibility.Full;

    /// <param name="received">The surge's flows that should get a reply.</param>
    /// <param name="classes">The classes that an answer may have.</param>
    /// <param name="counts">Which of the target's flows of those classes count.</param>
    public static ReplyEvidence To(
        TrafficSurge surge, FlowSet received, TrafficClass[] classes, FlowFunction<bool>? counts = null)
    {
        var input = surge.Context.Input;
        var networks = received.Distinct((in flow) => GroupAssignment.RegionOf(flow.Flow.Source)).Count;
        var visibility = networks >= ManyNetworks || input.ReplyShare >= NearlyAllVisible
            ? input.Replies()
            : ReplyVisibility.None;

        // If the input shows the target's resets or ICMP errors, it would also show its replies.
        var refusals = surge.Traffic.TallyOf([TrafficClass.Rst, TrafficClass.Icmp], isSent: true);
        var isSeenRefusing = refusals.SeenFlows >= surge.Thresholds.ManySenders
            && refusals.Packets >= surge.Thresholds.AnswerShare * received.Tally.Packets;
        visibility = isSeenRefusing ? ReplyVisibility.Full : visibility;
        var leastShare =
            surge.Thresholds.AnswerShare * (visibility == ReplyVisibility.Partial ? input.ReplyShare!.Value : 1);
        var thinning = isSeenRefusing ? 1 : ThinningOfReplies(surge, received);
        var isVisible = leastShare * received.Tally.SeenPackets / thinning >= FewestExpected;

        var sent = surge.Traffic.Sent(classes).Where(counts ?? ((in _) => true));
        var excess = surge.Rise.Excess;
        var packets = Math.Max(1, Math.Min(received.Tally.Packets, excess.Packets));
        var mirrored = ReverseTraffic(received, sent);
        var answers = surge.Rate < surge.Thresholds.SeriousRate
            ? mirrored.Volume
            : AboveBaseline(mirrored, surge.Traffic.RiseOfSent(classes));

        // A peer may receive far more than it sends, but it answers most flows. A few large flows answer only a few.
        var byFlows = answers.Flows / received.Tally.Flows / 2;
        var share = mirrored.SeenFlows >= surge.Thresholds.ManySenders
            ? byFlows
            : Math.Min(byFlows, answers.Packets / packets);
        share = Math.Max(share, ShareOfMedianSource(received, sent, packets));

        // In the open bin a reply may simply not have been exported yet, so there its absence is no proof.
        visibility = surge.Context.IsWindow && visibility == ReplyVisibility.Full
            ? ReplyVisibility.Partial
            : visibility;
        return new ReplyEvidence(share, leastShare, isVisible ? visibility : ReplyVisibility.None);
    }

    public FloodDecision Exempt(TrafficSurge surge, string reason) =>
        surge.Exempt(reason, "packets sent in return for each one", Share, LeastShare);

    /// <summary>How many reply records there are for each one that the target's group keeps.</summary>
    private static double ThinningOfReplies(TrafficSurge surge, FlowSet received)
    {
        var areData = surge.Class.IsSession()
            ? TrafficSurge.IsTcp(received)
            : surge.Class == TrafficClass.Udp && received.DominantTargetPort() == KnownPorts.Https;
        var isSampled = received.Tally.Packets > received.Tally.SeenPackets && !surge.Context.IsWindow;
        return surge.Traffic.SentPerKeptRecord(areData ? TrafficClass.Session : TrafficClass.Udp)
            * (areData && isSampled ? HostGroupSplitter.DataPerSourceRecord : 1);
    }

    /// <summary>Counts only replies above the baseline, so a busy server's normal output cannot hide a flood.</summary>
    private static Volume AboveBaseline(Tally answers, RiseOverBaseline sent)
    {
        var noise = sent.Now.Volume * (1 / Math.Sqrt(Math.Max(1, sent.Now.SeenFlows)));
        return answers.Volume.Above(answers.Volume.Above(sent.Excess + noise));
    }

    /// <summary>
    /// The reply share of the median source: sources are added, least answered first, up to half of the rise.
    /// </summary>
    private static double ShareOfMedianSource(FlowSet received, FlowSet sent, double excess)
    {
        var answers = sent.TallyBy((in flow) => flow.Flow.Destination);
        var worstFirst = received.TallyBy((in flow) => flow.Flow.Source)
            .Select(source => (source.Value.Packets, Answers: answers.GetValueOrDefault(source.Key).Packets))
            .Select(source => (source.Packets, Share: source.Answers / Math.Max(1, source.Packets)))
            .OrderBy(source => source.Share);
        var sum = 0.0;
        foreach (var (packets, share) in worstFirst)
        {
            sum += packets;
            if (2 * sum > excess)
            {
                return share;
            }
        }

        return 0;
    }

    /// <summary>
    /// Sampling seldom catches both directions of one conversation, so flows that merely look like the other direction
    /// count too: those with mirrored ports, and those between unprivileged ports as peers use them.
    /// </summary>
    private static Tally ReverseTraffic(FlowSet received, FlowSet sent)
    {
        var senders = received.Distinct((in flow) => flow.Flow.Source);
        var theirPorts = received.Distinct((in flow) => (flow.Flow.Protocol, flow.Flow.SourcePort));
        var ownPorts = received.Distinct((in flow) => (flow.Flow.Protocol, flow.Flow.DestinationPort));
        var peerProtocol = received.ShareWhere(IsAmongPeers) >= FlowSet.Dominant ? received.DominantProtocol() : null;
        return sent.Where((in flow) =>
            senders.Contains(flow.Flow.Destination)
            || theirPorts.Contains((flow.Flow.Protocol, flow.Flow.DestinationPort))
            || ownPorts.Contains((flow.Flow.Protocol, flow.Flow.SourcePort))
            || (flow.Flow.Protocol == peerProtocol && IsAmongPeers(flow))).Tally;
    }

    private static bool IsAmongPeers(in SampledFlow flow) =>
        !KnownPorts.IsServer(flow.Flow.SourcePort) && !KnownPorts.IsServer(flow.Flow.DestinationPort);
}
