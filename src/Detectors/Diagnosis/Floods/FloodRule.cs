using Anomaly.Core;
using Anomaly.Detectors.Alarms;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis.Floods;

/// <summary>
/// Detects floods: unwanted traffic far above a target's baseline and above a minimum rate. The same rule checks hosts
/// and prefixes, closed bins and windows of a second.
/// </summary>
/// <remarks>
/// Each traffic class is checked separately. It must rise above its baseline by more than sampling noise, and be fast
/// enough. A classifier for control packets, streams, TCP or datagrams then looks for a harmless explanation, such as
/// replies from the target. Scans are excluded. The classes that remain are the vectors of one finding.
/// </remarks>
internal sealed class FloodRule(FloodThresholds thresholds, RateLimitTable limits)
{
    private readonly FloodFindingBuilder _findings = new(thresholds);
    private readonly double _leastRate = Math.Min(thresholds.LeastRate, limits.Lowest(LimitUnit.Packets));
    private readonly double _packetLimit = limits.Lowest(LimitUnit.Packets);
    private readonly double _leastByteRate = limits.Lowest(LimitUnit.Bits) / 8;
    private readonly double _leastFlowRate = limits.Lowest(LimitUnit.Flows);

    public FloodThresholds Thresholds => thresholds;

    public RateLimitTable LimitTable => limits;

    /// <summary>The minimum packets/s above the baseline: the threshold, or the lowest packet limit if lower.</summary>
    public double LeastRate => _leastRate;

    /// <summary>A quick test on the totals of one traffic class. It rules out nearly every target.</summary>
    public bool MayBeFlood(
        TrafficClass trafficClass, in RiseOverBaseline rise, in FlowDiversity mix, RuleContext context)
    {
        if (!HasRisen(rise, context))
        {
            return false;
        }

        var rates = rise.Excess * (1 / context.Seconds);
        if (HandshakeAndIcmpFloodClassifier.IsNeverStream(trafficClass) || trafficClass == TrafficClass.Fragment
            || LinkFloodCheck.IsLargeEnough(rise, context, thresholds.Link)
            || Math.Max(rates.Bytes, TrafficSurge.EthernetPacket * rates.Packets)
                >= thresholds.Ceiling * _leastByteRate)
        {
            return true;
        }

        // Thousands of downloads begin in every bin. Each has a few senders, or all the flags of a connection.
        var isFast = rates.Packets >= Math.Min(thresholds.SeriousRate, _packetLimit) || rates.Bytes >= _leastByteRate;
        var mayBeStream = isFast && (!trafficClass.IsSession() || mix.HasFlagless);
        var mayBeAlike = trafficClass != TrafficClass.Session || mix.HasFlagless
            || mix.AlikeShare * rise.Now.Flows >= thresholds.UniformShare * rise.Excess.Flows;
        return mayBeStream || (mayBeAlike && MayBeSpread(trafficClass, rise, mix));
    }

    /// <summary>False if there are so few records that they can only be a few streams.</summary>
    private bool MayBeSpread(TrafficClass trafficClass, in RiseOverBaseline rise, in FlowDiversity mix)
    {
        var fewest = HandshakeAndIcmpFloodClassifier.Includes(trafficClass) || trafficClass == TrafficClass.Reflected
            ? TrafficSurge.TopSenders + 1
            : thresholds.ManySenders;
        return trafficClass.IsSession() ? 2 * mix.Senders >= thresholds.ManySenders : rise.Now.SeenFlows >= fewest;
    }

    /// <summary>Such a limit counts all classes together, so one class may have only a part of it.</summary>
    public bool MayBreakUnconditionalLimit(in RiseOverBaseline rise, RuleContext context)
    {
        foreach (var limit in limits.Unconditional)
        {
            if (limit.AmountOf(rise.Now.Volume) * TrafficClasses.All.Count >= limit.Rate * context.Seconds)
            {
                return true;
            }
        }

        return false;
    }

    /// <param name="classes">
    /// The classes to check. Fragments are checked with reflected traffic, if there is any.
    /// </param>
    public RuleResult Examine(TargetTraffic traffic, IEnumerable<TrafficClass> classes)
    {
        if (traffic.Target.First.IsMulticast)
        {
            return RuleResult.Rejected("flood", new RuleRejection("a multicast group never answers", "replies", 0, 0));
        }

        var targetLimits = limits.ForFloodAt(traffic.Target);
        var (floods, rejections) =
            (new List<(TrafficSurge Surge, string? Doubt)>(), new List<(string, RuleRejection)>());
        foreach (var surge in classes.Order().SelectMany(trafficClass => SurgesOf(traffic, trafficClass, targetLimits)))
        {
            if (surge.Class == TrafficClass.Fragment
                && floods.Exists(flood => flood.Surge.Class == TrafficClass.Reflected))
            {
                continue;
            }

            var decision = Classify(surge);
            if (decision.Rejection is { } why)
            {
                rejections.Add(($"flood of {surge.Class.Describe()}", why));
            }
            else
            {
                floods.Add((surge, decision.Doubt));
            }
        }

        var finding = floods.Count > 0 ? Describe(traffic, floods, targetLimits) : null;
        var isSure = finding is { Strength: >= Strength.Clear, Doubt: null };
        return new RuleResult(isSure ? finding : Unconditional(traffic) ?? finding, rejections);
    }

    private bool HasRisen(in RiseOverBaseline rise, RuleContext context) =>
        IsLargeEnough(rise, context, leniency: 2) && thresholds.Rise.Trace.IsReachedBy(rise);

    private bool IsLargeEnough(in RiseOverBaseline rise, RuleContext context, double leniency)
    {
        var rates = rise.Excess * (1 / context.Seconds);
        return leniency * rates.Packets >= _leastRate || rates.Bytes >= _leastByteRate || rates.Flows >= _leastFlowRate
            || LinkFloodCheck.IsLargeEnough(rise, context, thresholds.Link);
    }

    /// <summary>Each amplifier port is a separate vector. Fragments are added to the one with the most bytes.</summary>
    private IEnumerable<TrafficSurge> SurgesOf(
        TargetTraffic traffic, TrafficClass trafficClass, RateLimit[] targetLimits)
    {
        var rise = trafficClass == TrafficClass.Reflected
            ? traffic.RiseOf(trafficClass, TrafficClass.Fragment)
            : traffic.RiseOf(trafficClass);
        if (traffic.RiseOf(trafficClass).Now.SeenFlows == 0)
        {
            yield break;
        }

        if (trafficClass != TrafficClass.Reflected || !HasRisen(rise, traffic.Context))
        {
            yield return new TrafficSurge(
                traffic, trafficClass, rise, () => traffic.Received(trafficClass), targetLimits, thresholds);
            yield break;
        }

        var reflected = traffic.Received(trafficClass, TrafficClass.Fragment);
        var byPort = reflected.WithClass(trafficClass).TallyBy((in flow) => flow.Flow.SourcePort);
        var largest = byPort.MaxBy(each => each.Value.Bytes).Key;
        foreach (var port in byPort.Keys)
        {
            var flows =
                reflected.Where((in flow) => (flow.Class == trafficClass ? flow.Flow.SourcePort : largest) == port);
            yield return new TrafficSurge(
                traffic, trafficClass, rise with { Now = flows.Tally }, () => flows, targetLimits, thresholds);
        }
    }

    private FloodDecision Classify(TrafficSurge surge)
    {
        if (!thresholds.Rise.Trace.IsReachedBy(surge.Rise))
        {
            return new FloodDecision(thresholds.Rise.Trace.WhyNot(surge.Rise), Doubt: null);
        }

        if (!IsLargeEnough(surge.Rise, surge.Context with { Link = default }, leniency: 2) && !surge.DoublesLink)
        {
            return FloodDecision.Harmless("it is too slow", "packets/s above the usual", surge.Rate, _leastRate);
        }

        var decision = ClassifyByTraffic(surge);
        return decision.Rejection is null && ScanNotFloodCheck.Of(surge) is { } scan
            ? new FloodDecision(scan, Doubt: null)
            : decision;
    }

    private static FloodDecision ClassifyByTraffic(TrafficSurge surge)
    {
        // This test needs only totals, and exempts most of the remaining surges.
        if (ExemptIfConnectionsRose(surge) is { } ordinary)
        {
            return ordinary;
        }

        if (!IsSpread(surge))
        {
            return surge.Traffic.Target.IsHost
                ? HandshakeAndIcmpFloodClassifier.IsNeverStream(surge.Class)
                    || (HandshakeAndIcmpFloodClassifier.Includes(surge.Class) && surge.IsOverLimit)
                    ? HandshakeAndIcmpFloodClassifier.Classify(surge)
                    : LongFlowFloodClassifier.Classify(surge)
                : FloodDecision.Harmless(
                    "it is a few flows", "senders", surge.SenderCount, surge.Thresholds.ManySenders);
        }

        return HandshakeAndIcmpFloodClassifier.Includes(surge.Class) ? HandshakeAndIcmpFloodClassifier.Classify(surge)
            : TrafficSurge.IsTcp(surge.Bulk) ? TcpFloodClassifier.Classify(surge)
            : DatagramFloodClassifier.Classify(surge);
    }

    private static FloodDecision? ExemptIfConnectionsRose(TrafficSurge surge) => surge.Class switch
    {
        TrafficClass.Syn or TrafficClass.SynAck or TrafficClass.Rst =>
            TcpFloodClassifier.ExemptIfOthersRose(surge, times: 1, TrafficClass.Session, TrafficClass.Ack),
        TrafficClass.Ack => TcpFloodClassifier.ExemptIfOthersRose(
            surge, surge.Thresholds.AcksPerRequest, TrafficClass.Session, TrafficClass.Syn),
        _ => null,
    };

    /// <summary>Whether the surge is many flows, whatever their size.</summary>
    private static bool IsSpread(TrafficSurge surge)
    {
        if (HandshakeAndIcmpFloodClassifier.Includes(surge.Class) || surge.Class == TrafficClass.Reflected)
        {
            return surge.IsBroad;
        }

        // In a real stream, each datagram also has a first fragment, which carries the ports.
        if (surge.Class == TrafficClass.Fragment && DatagramFloodClassifier.IsAmplified(surge))
        {
            return true;
        }

        // Without packet and byte counts, only the number of records separates a stream from a burst.
        if (surge.Rise.Now.Bytes == 0 && surge.Rise.Now.SeenFlows >= surge.Thresholds.ManySenders)
        {
            return true;
        }

        // One socket that sends packets of one size to many different ports is also an attack tool.
        return surge.HasManySenders
            || (!surge.Class.IsSession() && surge.IsUniform
                && surge.Flows.Distinct((in flow) => flow.Flow.DestinationPort).Count >= surge.Thresholds.ManySenders);
    }

    /// <summary>
    /// The rise used as evidence. Below the serious rate, a broad surge is measured in records, because the packets of
    /// one record are not independent.
    /// </summary>
    private RiseOverBaseline EvidenceOf(TrafficSurge surge) =>
        surge.IsBroad && !HandshakeAndIcmpFloodClassifier.IsNeverStream(surge.Class)
            && surge.Rate < thresholds.SeriousRate
            && !surge.DoublesLink
            ? surge.BroadRise
            : surge.Rise;

    /// <summary>
    /// A rate from half the minimum up counts as <see cref="Strength.Trace"/>, so a flood near the minimum stays one
    /// incident.
    /// </summary>
    private Strength StrengthOf(TrafficSurge surge)
    {
        var withoutLink = surge.Context with { Link = default };
        return IsLargeEnough(surge.Rise, withoutLink, leniency: 1) || surge.DoublesLink
            ? thresholds.Rise.StrengthOf(EvidenceOf(surge))
            : Strength.Trace;
    }

    private Finding Describe(
        TargetTraffic traffic, List<(TrafficSurge Surge, string? Doubt)> floods, RateLimit[] targetLimits)
    {
        // A very weak rise of another class during a real flood is more likely random than a vector.
        var strength = floods.Max(flood => StrengthOf(flood.Surge));
        floods.RemoveAll(flood => strength > Strength.Trace && StrengthOf(flood.Surge) == Strength.Trace);

        var attack = FlowSet.Concat(floods.Select(flood => flood.Surge.Flows));
        var usual = floods.DistinctBy(flood => flood.Surge.Class)
            .Aggregate(default(Volume), (sum, flood) => sum + flood.Surge.Rise.Baseline);
        var breach = targetLimits
            .Select(limit => RateLimitCheck.VoteOn(limit, attack, usual, traffic.Context))
            .FirstOrDefault(vote => vote is not null && strength >= Strength.Faint);
        var significance = floods.Max(flood => EvidenceOf(flood.Surge).Significance);
        var finding =
            FloodFindingBuilder.Of(traffic, attack, usual, floods.Select(each => FloodVectorClassifier.Of(each.Surge)));
        return _findings.WithSeverity(finding with
        {
            Strength = breach is null ? strength : Strength.Sudden,
            IsOverLimit = breach is not null,
            IsFromCountlessSenders = floods.Exists(flood => flood.Doubt is null && flood.Surge.HasVeryManySenders),
            Measured = breach ?? new Vote(HostsMethodName.Name, significance, thresholds.Rise.SigmasOf(strength)),
            Doubt = floods.TrueForAll(flood => flood.Doubt is not null) ? floods[0].Doubt : null,
        });
    }

    /// <summary>Checks the unconditional limits: any traffic above one is an alarm, even harmless traffic.</summary>
    private Finding? Unconditional(TargetTraffic traffic)
    {
        foreach (var limit in limits.Unconditional.Length > 0 ? limits.For(traffic.Target) : [])
        {
            var flows = limit.IsUnconditional
                ? traffic.Received([.. TrafficClasses.All]).Where((in flow) => limit.Counts(flow.Flow))
                : FlowSet.Empty;
            if (RateLimitCheck.VoteOn(limit, flows, usual: default, traffic.Context) is { } breach)
            {
                var trafficClass = flows.TallyBy((in flow) => flow.Class).MaxBy(each => each.Value.Packets).Key;
                var surge = new TrafficSurge(
                    traffic,
                    trafficClass,
                    new RiseOverBaseline(flows.Tally, default),
                    () => flows,
                    [limit],
                    thresholds);
                var finding = FloodFindingBuilder.Of(traffic, flows, usual: default, [FloodVectorClassifier.Of(surge)]);
                return _findings.WithSeverity(
                    finding with { Strength = Strength.Sudden, IsOverLimit = true, Measured = breach });
            }
        }

        return null;
    }
}
