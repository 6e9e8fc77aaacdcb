using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis.Rules;

/// <summary>The thresholds of <see cref="FlashCrowdRule"/>. An open incident continues at half of each.</summary>
internal sealed record FlashCrowdThresholds(Sensitivity Sensitivity)
{
    /// <summary>A multiple of the baseline's flows.</summary>
    public double Factor { get; } = Sensitivity.Factor(4);

    /// <summary>Counted in the sample, not scaled up.</summary>
    public double FewestClients { get; } = Sensitivity.Minimum(40);

    public int BinsToConfirm { get; } = 3;
}

/// <summary>Detects a flash crowd: many more clients than usual at one service, with no flood.</summary>
internal sealed class FlashCrowdRule(FlashCrowdThresholds thresholds)
{
    private const string Subject = "flash crowd";

    private static readonly TrafficClass[] ClientClasses = [TrafficClass.Session, TrafficClass.Ack, TrafficClass.Udp];

    /// <summary>
    /// A quick test on the totals of one traffic class. The clients may be split among three classes.
    /// </summary>
    public bool MayBeCrowd(TrafficClass trafficClass, in RiseOverBaseline rise, int sources, RuleContext context) =>
        context.HasHistory && ClientClasses.Contains(trafficClass)
        && rise.Now.Flows >= thresholds.Factor / 2 * rise.Baseline.Flows
        && sources >= Math.Min(thresholds.FewestClients, sizeof(ulong) * 8) / 2 / ClientClasses.Length;

    public RuleResult Examine(TargetTraffic server)
    {
        var rise = server.RiseOf(ClientClasses);
        var factor = rise.Now.Flows / rise.Baseline.Flows;
        if (!server.Context.HasHistory)
        {
            return Rejected("there is no baseline yet", "bins of history", 0, 1);
        }

        if (!(factor >= thresholds.Factor / 2))
        {
            return Rejected("it is near its usual level", "times the usual flows", factor, thresholds.Factor);
        }

        var visits =
            rise.Now.SeenFlows >= thresholds.FewestClients / 2 ? server.Received(ClientClasses) : FlowSet.Empty;
        var clients = visits.Distinct((in flow) => flow.Flow.Source).Count;
        if (clients < thresholds.FewestClients / 2)
        {
            return Rejected("the clients are few", "sampled clients", clients, thresholds.FewestClients);
        }

        var served = visits.ShareWhere((in flow) => KnownPorts.IsServer(flow.Flow.DestinationPort));
        if (served < FlowSet.Dominant)
        {
            return Rejected("the target is not a server", "share to servers' ports", served, FlowSet.Dominant);
        }

        var what = new EventDescription(IncidentKind.FlashCrowd)
        {
            Target = server.Target,
            Protocol = visits.DominantProtocol(),
            TargetPort = visits.DominantTargetPort(),
        };
        var isClear = factor >= thresholds.Factor && clients >= thresholds.FewestClients;
        return RuleResult.Found(Finding.Of(what, visits, server.Context) with
        {
            Strength = isClear ? Strength.Clear : Strength.Trace,
            Measured = isClear ? new Vote(HostsMethodName.Name, clients, thresholds.FewestClients) : null,
            Severity = Severity.Info,
            UsualRates = server.BaselineRates,
            Sources = visits.EstimateSources(),
            BinsToConfirm = thresholds.BinsToConfirm,
        });
    }

    private static RuleResult Rejected(string reason, string measure, double value, double threshold) =>
        RuleResult.Rejected(Subject, new RuleRejection(reason, measure, value, threshold));
}
