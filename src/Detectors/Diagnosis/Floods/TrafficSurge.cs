using Anomaly.Core;
using Anomaly.Detectors.Alarms;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis.Floods;

/// <summary>Traffic of one class to one target that has risen and may be a flood, with its measurements.</summary>
/// <param name="rise">These flows compared with their baseline.</param>
/// <param name="flows">Loads the flows on demand. Many surges are rejected without them.</param>
internal sealed class TrafficSurge(
    TargetTraffic traffic,
    TrafficClass trafficClass,
    RiseOverBaseline rise,
    Func<FlowSet> flows,
    RateLimit[] limits,
    FloodThresholds thresholds)
{
    /// <summary>
    /// How many of the largest senders are left out. Flow sizes have a heavy tail, so these are not typical.
    /// </summary>
    public const int TopSenders = 4;

    public const int EthernetPacket = 1500;

    /// <summary>The rule of three: if no sender repeats, the expected number of repeats is probably below 3.</summary>
    private const int UnseenRepeats = 3;

    private RiseOverBaseline? _broadRise;

    public TargetTraffic Traffic => traffic;

    public RuleContext Context => traffic.Context;

    public FloodThresholds Thresholds => thresholds;

    public TrafficClass Class => trafficClass;

    public RiseOverBaseline Rise => rise;

    public FlowSet Flows => field ??= flows();

    /// <summary>The flows without those of the few largest senders.</summary>
    public FlowSet Bulk => field ??= WithoutLargestSenders();

    /// <summary>Packets/s above the baseline, averaged over the evaluated interval.</summary>
    public double Rate => rise.Excess.Packets / Context.Seconds;

    public int SenderCount => Senders.Count;

    /// <summary>
    /// The rise, with its largest senders replaced by average ones. Packets of one record are not independent, so the
    /// evidence is the effective sample size: (Σ packets)² / Σ packets².
    /// </summary>
    public RiseOverBaseline BroadRise => _broadRise ??= MeasureBroadRise();

    /// <summary>False if a few senders cause the rise, even if there is other traffic too.</summary>
    public bool IsBroad => thresholds.Rise.Trace.IsReachedBy(BroadRise);

    public bool HasManySenders => SenderCount >= thresholds.ManySenders && IsBroad;

    public bool IsLongLived => 2 * Flows.Where(IsLong).Tally.Packets > Flows.Tally.Packets;

    /// <summary>Video, calls and logs may never be answered. They come from few hosts, and are not enormous.</summary>
    public bool MayBeOneWayStreams => IsLongLived && 2 * Load < thresholds.Ceiling && !HasManySources;

    public bool HasManySources => Flows.Distinct((in flow) => flow.Flow.Source).Count >= thresholds.ManySources;

    public bool HasVeryManySenders =>
        !IsLongLived && HasVeryMany((in flow) => flow.Flow.Source.Hash(flow.Flow.SourcePort));

    /// <summary>Whether nearly all of the rise has packets of one size.</summary>
    public bool IsUniform => Flows.Tally.Bytes > 0
        && IsNearlyAllOfRise(Flows.TallyBy((in flow) => flow.Flow.Bytes / Math.Max(1, flow.Flow.Packets)).Values);

    public bool IsOverLimit =>
        Array.Exists(limits, limit => RateLimitCheck.IsBreached(limit, Flows, rise.Baseline, Context));

    /// <summary>Whether this surge alone doubles the link's traffic.</summary>
    public bool DoublesLink => LinkFloodCheck.IsLargeEnough(rise, Context, thresholds.Link)
        && LinkFloodCheck.IsBurst(Flows, trafficClass, thresholds.Link);

    /// <summary>The bit rate above the baseline, as a multiple of the bit rate limit.</summary>
    public double BitLoad => 8 * rise.Excess.Bytes / Context.Seconds / BitLimit;

    /// <summary>
    /// The same, as if the packets were full-size. A small packet costs a host as much as a large one.
    /// </summary>
    public double Load => Math.Max(BitLoad, 8 * EthernetPacket * Rate / BitLimit);

    private double BitLimit => limits
        .Where(limit => limit.Unit == LimitUnit.Bits && limit.Protocol is null)
        .Min(limit => (double?)limit.Rate) ?? thresholds.CriticalBitRate;

    private Dictionary<ulong, Tally> Senders => field ??= Flows.TallyBy(SenderOf);

    /// <summary>Whether most packets are TCP. The traffic class does not say: it includes QUIC from servers.</summary>
    public static bool IsTcp(FlowSet flows) =>
        2 * flows.Where((in flow) => flow.Flow.Protocol == IpProtocol.Tcp).Tally.Packets > flows.Tally.Packets;

    /// <summary>Whether the records repeat a key so rarely that there must be very many different keys.</summary>
    public bool HasVeryMany(FlowFunction<ulong> keyOf)
    {
        // Among n records with N keys, about n²/2N pairs have the same key. This gives a lower bound on N.
        var repeats = Flows.TallyBy(keyOf).Values.Sum(key => key.SeenFlows * (key.SeenFlows - 1) / 2);
        var seen = Flows.Tally.SeenFlows;
        return seen * seen / (2 * (repeats + UnseenRepeats)) >= thresholds.VeryManySenders;
    }

    public bool IsNearlyAllOfRise(IEnumerable<Tally> parts) =>
        parts.Max(part => part.Flows) >= thresholds.UniformShare * Math.Max(rise.Excess.Flows, Flows.Tally.Flows / 2);

    /// <summary>
    /// Harmless, unless the load exceeds <see cref="FloodThresholds.Ceiling"/>: then a flood in doubt.
    /// </summary>
    public FloodDecision Exempt(string reason, string measure, double value, double threshold) =>
        Context.HasHistory && rise.Excess.Packets / Context.Seconds >= thresholds.SeriousRate
            && Load >= thresholds.Ceiling
            ? FloodDecision.InDoubt($"{reason}, but it is far above the limit")
            : FloodDecision.Harmless(reason, measure, value, threshold);

    /// <summary>A flood in doubt if the surge is large, and otherwise harmless.</summary>
    public FloodDecision InDoubt(string doubt) => Rate >= thresholds.SeriousRate || DoublesLink
        ? FloodDecision.InDoubt(doubt)
        : FloodDecision.Harmless(
            $"it is small, and {doubt}", "packets/s above the usual", Rate, thresholds.SeriousRate);

    /// <summary>A hash of the source, its port and the host that it sends to.</summary>
    private static ulong SenderOf(in SampledFlow flow) =>
        FlowHash.OfTuple(
            flow.Flow.Source, flow.Flow.Destination, flow.Flow.SourcePort, destinationPort: 0, protocol: 0);

    private bool IsLong(in SampledFlow flow) => flow.Flow.End - flow.Flow.Start >= 1000 * thresholds.LongFlow;

    private RiseOverBaseline MeasureBroadRise()
    {
        var bulk = Bulk.Tally;
        if (bulk.Packets == 0)
        {
            return rise with { Now = default };
        }

        var squares = Bulk.Select((in flow) => flow.Tally.Packets * flow.Tally.Packets / flow.Tally.SeenFlows).Sum();
        var scale = (double)SenderCount / (SenderCount - TopSenders);
        var (flows, packets, bytes) = bulk.Volume * scale;
        var records = Math.Min(bulk.SeenPackets, bulk.Packets * bulk.Packets / squares);
        return rise with { Now = new Tally(flows, packets, bytes, scale * bulk.SeenFlows, scale * records) };
    }

    private FlowSet WithoutLargestSenders()
    {
        var largest = Senders.OrderByDescending(each => each.Value.Packets).Take(TopSenders).Select(each => each.Key);
        var dropped = largest.ToHashSet();
        return Flows.Where((in flow) => !dropped.Contains(SenderOf(flow)));
    }
}
