using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis.Rules;

/// <summary>The thresholds of <see cref="HeavyFlowRule"/>. An open incident continues at half of each.</summary>
internal sealed record HeavyFlowThresholds(Sensitivity Sensitivity)
{
    /// <summary>A transfer at this bit rate is reported on any link.</summary>
    public double BitRate { get; } = Sensitivity.Minimum(1e9);

    /// <summary>A slower transfer is reported if it adds this share to the link's baseline.</summary>
    public double LinkShare { get; } = Sensitivity.Minimum(0.15);

    public double LeastBitRate { get; } = Sensitivity.Minimum(50e6);

    /// <summary>A multiple of the receiver's baseline in bytes.</summary>
    public double Factor { get; } = Sensitivity.Factor(3);

    public int MostConnections { get; } = 16;

    public int BinsToConfirm { get; } = 5;
}

/// <summary>Detects a heavy flow: a few connections between two hosts with a high rate for minutes.</summary>
internal sealed class HeavyFlowRule(HeavyFlowThresholds thresholds)
{
    private const string Subject = "heavy flow";

    /// <summary>A quick test on the totals of one traffic class; false if they rule out a heavy flow.</summary>
    public bool MayBeHeavyFlow(in RiseOverBaseline rise, RuleContext context) =>
        context.HasHistory && rise.Excess.Bytes >= LeastBytes(context) / 2;

    public RuleResult Examine(TargetTraffic receiver)
    {
        var (context, rise) = (receiver.Context, receiver.RiseOf([.. TrafficClasses.All]));
        var (leastBytes, factor) = (LeastBytes(context), rise.Now.Bytes / rise.Baseline.Bytes);
        if (!MayBeHeavyFlow(rise, context))
        {
            return TooSlow("bit/s above the usual", rise.Excess.Bytes, context);
        }

        if (factor < thresholds.Factor / 2)
        {
            return Rejected("it is near its usual level", "times the usual bytes", factor, thresholds.Factor);
        }

        var received = receiver.Received([.. TrafficClasses.All]);
        var sender = received.TallyBy((in flow) => flow.Flow.Source).MaxBy(each => each.Value.Bytes).Key;
        var transfer = received.Where((in flow) => flow.Flow.Source == sender);
        var connections = transfer.Distinct((in flow) => (flow.Flow.SourcePort, flow.Flow.DestinationPort)).Count;
        if (transfer.Tally.Bytes < leastBytes / 2)
        {
            return TooSlow("bit/s from its largest source", transfer.Tally.Bytes, context);
        }

        if (connections > thresholds.MostConnections)
        {
            return Rejected("it is many connections", "connections", connections, thresholds.MostConnections);
        }

        var what = new EventDescription(IncidentKind.HeavyFlow)
        {
            Source = Prefix.Host(sender),
            Target = receiver.Target,
            Protocol = transfer.DominantProtocol(),
            SourcePort = transfer.DominantSourcePort(),
            TargetPort = transfer.DominantTargetPort(),
        };
        var bytes = Math.Min(transfer.Tally.Bytes, rise.Excess.Bytes);
        var isClear = bytes >= leastBytes && factor >= thresholds.Factor;
        return RuleResult.Found(Finding.Of(what, transfer, context) with
        {
            Strength = isClear ? Strength.Clear : Strength.Trace,
            Measured = isClear
                ? new Vote(HostsMethodName.Name, BitRateOf(bytes, context), BitRateOf(leastBytes, context))
                : null,
            Severity = Severity.Info,
            UsualRates = receiver.BaselineRates,
            BinsToConfirm = thresholds.BinsToConfirm,
        });
    }

    private static RuleResult Rejected(string reason, string measure, double value, double threshold) =>
        RuleResult.Rejected(Subject, new RuleRejection(reason, measure, value, threshold));

    private static double BitRateOf(double bytes, RuleContext context) => 8 * bytes / context.Seconds;

    private double LeastBytes(RuleContext context) => Math.Clamp(
        thresholds.LinkShare * context.UsualLink.Bytes,
        thresholds.LeastBitRate / 8 * context.Seconds,
        thresholds.BitRate / 8 * context.Seconds);

    private RuleResult TooSlow(string measure, double bytes, RuleContext context) =>
        Rejected("it is too slow", measure, BitRateOf(bytes, context), BitRateOf(LeastBytes(context), context));
}
