using Anomaly.Core;
using Anomaly.Detectors.Inputs;
using Anomaly.Detectors.Probing;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis.Scans;

/// <summary>
/// Detects a scanner: a source that mostly sends probes, to many ports or many hosts, and gets few answers.
/// </summary>
internal sealed class ScanRule(ScanThresholds thresholds)
{
    public const string Subject = "scan";

    /// <param name="probes">The probes in this bin.</param>
    public RuleResult Examine(FanOut fanOut, FlowSet probes, RuleContext context)
    {
        var counts = fanOut.Counts;
        if (WhyNoScan(fanOut) is { } why)
        {
            return RuleResult.Rejected(Subject, why);
        }

        var isPortScan = counts.Ports >= thresholds.ManyTimes * counts.Hosts
            || (counts.Hosts < thresholds.ManyTimes * counts.Ports && counts.Hosts < thresholds.Many);
        var what = new EventDescription(isPortScan ? IncidentKind.PortScan : IncidentKind.NetworkScan)
        {
            Vector = ScanVectorClassifier.Of(probes, context.Input),
            Source = Prefix.Host(fanOut.Source),
            Target = TargetOf(isPortScan, fanOut, probes),
            Protocol = fanOut.Protocol == ProbeClassifier.PortlessProtocols ? null : fanOut.Protocol,
            TargetPort = !isPortScan && counts.Ports < 2 ? probes.DominantTargetPort() : null,
        };
        return RuleResult.Found(Finding.Of(what, OfTechnique(probes, what, context.Input), context) with
        {
            Strength = counts.Targets >= fanOut.Threshold ? Strength.Clear : Strength.Trace,
            Measured =
                new Vote(HostsMethodName.Name, counts.Targets, Math.Min(fanOut.Threshold, VoteThresholdOf(fanOut))),
            Earlier = fanOut.Since < context.From ? (fanOut.Since, fanOut.Earlier) : null,
        });
    }

    /// <summary>Continues a known scan, which needs far fewer probes than a new one.</summary>
    public Finding? Continue(KnownScan scan, FlowSet probes, RuleContext context)
    {
        var continued = OfTechnique(probes, scan.What, context.Input);
        if (scan.What is { Kind: IncidentKind.PortScan, Target: { } target })
        {
            continued = continued.Where((in flow) => target.Contains(flow.Flow.Destination));
        }

        return continued.Tally.Flows > thresholds.ContinuingShare * scan.Flows / scan.Bins
            ? Finding.Of(scan.What, continued, context) with { Strength = Strength.Trace }
            : null;
    }

    /// <summary>A scan probes each host once. A poller probes it again, although sampling hides most repeats.</summary>
    public bool IsPoller(ProbeCounts counts) =>
        !IsMostlySynOrOddFlags(counts) && counts.Returns >= FewestReturns(counts)
            && counts.Ports < thresholds.ManyTimes * counts.Hosts;

    /// <summary>Whether a prefix is narrow enough to be called a target: at most a /16, or a /32 for IPv6.</summary>
    public static bool IsCompact(Prefix? cover) =>
        cover is { } prefix && prefix.Length >= (prefix.First.IsV4 ? 16 : 32);

    private static bool IsMostlySynOrOddFlags(ProbeCounts counts) => counts.Blatant >= FlowSet.Dominant * counts.Probes;

    /// <summary>Weak probes count only if they are of the scan's own technique: a scanner may browse as well.</summary>
    private static FlowSet OfTechnique(FlowSet probes, EventDescription what, InputProfile input) =>
        probes.Where((in flow) => flow.IsProbe || ScanVectorClassifier.Of(flow, input) == what.Vector);

    /// <summary>The scanned host or network; null if the targets are scattered over the internet.</summary>
    private static Prefix? TargetOf(bool isPortScan, FanOut fanOut, FlowSet probes)
    {
        // The scanner's few other connections must not widen the target.
        if (isPortScan && probes.DominantValue((in flow) => flow.Flow.Destination) is { } host)
        {
            return Prefix.Host(host);
        }

        return IsCompact(fanOut.Cover) ? fanOut.Cover : null;
    }

    private double VoteThresholdOf(FanOut fanOut) =>
        fanOut.Counts.Targets >= fanOut.Threshold ? fanOut.Threshold : thresholds.TraceShare * fanOut.Threshold;

    private double FewestReturns(ProbeCounts counts) =>
        Math.Max(thresholds.ManyTimes, thresholds.StrayShare * counts.Targets);

    /// <summary>Separates scanners from clients, resolvers, pollers and peer-to-peer hosts.</summary>
    private RuleRejection? WhyNoScan(FanOut fanOut)
    {
        var (counts, isCompact) = (fanOut.Counts, IsCompact(fanOut.Cover));

        // With sampling, a client's SYNs also appear alone, but its other flows far outnumber them.
        var mostOthers = IsMostlySynOrOddFlags(counts) ? 2 * counts.Probes : counts.Probes / 2;
        if (counts.Others > mostOthers)
        {
            return new RuleRejection("it mostly sends other traffic", "other flows", counts.Others, mostOthers);
        }

        // A resolver gets answers. If they are not visible, it is recognized by repeated queries to the same servers.
        // Bare ACKs that get data in return belong to downloads; an ACK scan gets only resets.
        var mayBeClient = fanOut.Protocol == IpProtocol.Udp
            || (fanOut.Protocol == IpProtocol.Tcp && 2 * counts.Blatant < counts.Probes);
        if (mayBeClient && counts.Answers > thresholds.AnsweredShare * counts.Probes)
        {
            return new RuleRejection(
                "it is answered", "share answered", counts.Answers / counts.Probes, thresholds.AnsweredShare);
        }

        if (fanOut.Protocol == IpProtocol.Udp && !isCompact && counts.Targets < FlowSet.Dominant * counts.Probes)
        {
            return new RuleRejection(
                "it queries servers repeatedly", "share new", counts.Targets / counts.Probes, FlowSet.Dominant);
        }

        if (IsPoller(counts))
        {
            return new RuleRejection("it probes hosts repeatedly", "returns", counts.Returns, FewestReturns(counts));
        }

        // Many hosts and many ports are a scan if every pair is tried. Peers are scattered and have one port each.
        var (fewer, more) = (Math.Min(counts.Hosts, counts.Ports), Math.Max(counts.Hosts, counts.Ports));
        var isScan = more >= thresholds.ManyTimes * fewer || counts.Targets >= thresholds.ManyTimes * more
            || (IsMostlySynOrOddFlags(counts) && isCompact);
        return isScan
            ? null
            : new RuleRejection(
                "it tries one port a host, as peers do", "hosts to a port", more / fewer, thresholds.ManyTimes);
    }
}
