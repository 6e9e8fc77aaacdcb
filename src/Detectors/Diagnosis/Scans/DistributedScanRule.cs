using Anomaly.Core;

namespace Anomaly.Detectors.Diagnosis.Scans;

/// <summary>
/// Detects a distributed scan: a rise of probes from many sources, each too slow to be detected alone. The probes go to
/// one port on many hosts, or to many ports of one host.
/// </summary>
internal sealed class DistributedScanRule(ScanThresholds thresholds, NetworkSet networks)
{
    private const string Subject = "scan from many sources";

    /// <summary>A quick test on the totals; false if they rule out a scan.</summary>
    public bool MayBeScan(in RiseOverBaseline rise, RuleContext context) => context.HasHistory
        && rise.Now.SeenFlows >= FewestTargets(context) && thresholds.Rise.Trace.IsReachedBy(rise);

    /// <summary>Checks the probes of one port. No single host shows such a scan, so `hosts` does not vote.</summary>
    public RuleResult ExaminePort(FlowSet probes, in RiseOverBaseline rise, RuleContext context)
    {
        var rate = rise.Excess.Packets / context.Seconds;
        if (rate < thresholds.LeastDistributedRate)
        {
            return Rejected("it is too slow", "probes/s above the usual", rate, thresholds.LeastDistributedRate);
        }

        var what = new EventDescription(IncidentKind.NetworkScan)
        {
            Target = TargetOf(probes),
            TargetPort = probes.DominantTargetPort(),
        };
        var result = Examine(what, probes, rise, context, (in flow) => flow.Flow.Destination);
        return result with { Finding = result.Finding is { } found ? found with { Measured = null } : null };
    }

    public RuleResult ExamineHost(Prefix host, FlowSet probes, in RiseOverBaseline rise, RuleContext context) =>
        Examine(
            new EventDescription(IncidentKind.PortScan) { Target = host },
            probes,
            rise,
            context,
            (in flow) => flow.ProbedPort);

    private static RuleResult Rejected(string reason, string measure, double value, double threshold) =>
        RuleResult.Rejected(Subject, new RuleRejection(reason, measure, value, threshold));

    private double FewestTargets(RuleContext context) =>
        thresholds.FewestTargets(ScanThresholds.Windows[0], context.Input.IsExposed, sampling: uint.MaxValue);

    private RuleResult Examine<TTarget>(
        EventDescription what,
        FlowSet probes,
        in RiseOverBaseline rise,
        RuleContext context,
        FlowFunction<TTarget> targetOf)
    {
        // A source that sends a large share of the probes is a separate scanner, and is left out.
        var bySource = probes.TallyBy((in flow) => flow.Flow.Source);
        var most = probes.Tally.Flows / thresholds.Many;
        var spread = probes.Where((in flow) => flow.IsProbe && bySource[flow.Flow.Source].Flows <= most);
        var spreadRise = rise with { Now = spread.Tally };
        if (!thresholds.Rise.Trace.IsReachedBy(spreadRise))
        {
            return RuleResult.Rejected(Subject, thresholds.Rise.Trace.WhyNot(spreadRise));
        }

        var targets = spread.Distinct(targetOf).Count;
        var fewest = Math.Max(FewestTargets(context), spread.Tally.SeenFlows / 2);
        if (targets < fewest)
        {
            return Rejected("the probes go to the same targets", "different targets", targets, fewest);
        }

        var strength = thresholds.Rise.StrengthOf(spreadRise);
        what =
            what with { Vector = ScanVectorClassifier.Of(spread, context.Input), Protocol = spread.DominantProtocol() };
        return RuleResult.Found(Finding.Of(what, spread, context) with
        {
            Strength = strength,
            Measured = new Vote(HostsMethodName.Name, spreadRise.Significance, thresholds.Rise.SigmasOf(strength)),
            Sources = spread.EstimateSources(),
        });
    }

    /// <summary>
    /// The operator's network that gets nearly all of the probes, or else a narrow prefix around them.
    /// </summary>
    private Prefix? TargetOf(FlowSet probes)
    {
        var (network, toNetwork) = probes
            .TallyBy((in flow) => (Network: networks.NarrowestAround(flow.Flow.Destination), 0))
            .MaxBy(each => each.Value.Flows);
        var cover = probes.Select((in flow) => (Prefix?)Prefix.Host(flow.Flow.Destination))
            .Aggregate((around, host) => around?.Cover(host!.Value));
        return ScanRule.IsCompact(cover) ? cover
            : toNetwork.Flows >= FlowSet.Dominant * probes.Tally.Flows ? network.Network
            : null;
    }
}
