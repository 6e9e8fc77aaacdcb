using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis;

/// <summary>
/// The input of a rule: one host's or prefix's traffic in both directions, with its baselines. Totals are cheap to get
/// and flows are not, so a rule checks the totals first.
/// </summary>
internal abstract class TargetTraffic(Prefix target, RuleContext context, TargetBaseline usual)
{
    public Prefix Target => target;

    public RuleContext Context => context;

    /// <summary>The baseline for the whole evaluated interval.</summary>
    public TargetBaseline Baseline => usual;

    /// <summary>The baseline of all classes to the target, per second; null while it is unknown.</summary>
    public Volume? BaselineRates =>
        context.HasHistory ? RiseOf([.. TrafficClasses.All]).Baseline * (1 / context.Seconds) : null;

    public abstract FlowSet Received(params ReadOnlySpan<TrafficClass> classes);

    public abstract FlowSet Sent(params ReadOnlySpan<TrafficClass> classes);

    /// <summary>How many of the target's sent records of a class there are for each one that was kept.</summary>
    public virtual double SentPerKeptRecord(TrafficClass trafficClass) => 1;

    public RiseOverBaseline RiseOf(params ReadOnlySpan<TrafficClass> classes) => RiseOf(classes, isSent: false);

    public RiseOverBaseline RiseOfSent(params ReadOnlySpan<TrafficClass> classes) => RiseOf(classes, isSent: true);

    public abstract Tally TallyOf(TrafficClass trafficClass, bool isSent);

    public Tally TallyOf(ReadOnlySpan<TrafficClass> classes, bool isSent)
    {
        var sum = default(Tally);
        foreach (var trafficClass in classes)
        {
            sum += TallyOf(trafficClass, isSent);
        }

        return sum;
    }

    private RiseOverBaseline RiseOf(ReadOnlySpan<TrafficClass> classes, bool isSent)
    {
        var rise = default(RiseOverBaseline);
        foreach (var trafficClass in classes)
        {
            rise = new RiseOverBaseline(
                rise.Now + TallyOf(trafficClass, isSent), rise.Baseline + usual(trafficClass, isSent));
        }

        return rise;
    }
}

/// <summary>The traffic of a target, backed by flows that are already collected.</summary>
internal sealed class SampledTraffic(
    Prefix target, RuleContext context, TargetBaseline usual, FlowSet received, FlowSet sent)
    : TargetTraffic(target, context, usual)
{
    private readonly Dictionary<TrafficClass, Tally> _received = received.TallyBy((in flow) => flow.Class);
    private readonly Dictionary<TrafficClass, Tally> _sent = sent.TallyBy((in flow) => flow.Class);

    /// <summary>The traffic that these flows were taken from, if any.</summary>
    public TargetTraffic? Whole { get; init; }

    public override double SentPerKeptRecord(TrafficClass trafficClass) => Whole?.SentPerKeptRecord(trafficClass) ?? 1;

    public override FlowSet Received(params ReadOnlySpan<TrafficClass> classes) => received.WithClass(classes);

    public override FlowSet Sent(params ReadOnlySpan<TrafficClass> classes) => sent.WithClass(classes);

    public override Tally TallyOf(TrafficClass trafficClass, bool isSent) =>
        (isSent ? _sent : _received).GetValueOrDefault(trafficClass);
}
