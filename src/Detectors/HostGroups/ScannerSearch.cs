using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Diagnosis.Scans;
using Anomaly.Detectors.Inputs;
using Anomaly.Detectors.Probing;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.HostGroups;

/// <summary>A source of probes, and their protocol.</summary>
internal readonly record struct ProbeSource(Address Source, byte Protocol);

/// <summary>Finds the scanners in one group by counting the new hosts and ports that each source probes.</summary>
/// <remarks>
/// Each source and protocol has a count for the current bin, and sums that decay over 10 minutes, an hour and a day.
/// The shortest window that reaches its threshold is passed to <see cref="ScanRule"/>. To bound memory, a full table
/// drops the half of the sources with the least evidence.
/// </remarks>
internal sealed class ScannerSearch(ScanThresholds thresholds) : IPersistent
{
    public const int Capacity = 1024;

    /// <summary>
    /// With more probing sources than this in a bin, new sources with one target are skipped as forged.
    /// </summary>
    private const int ManyProbingSources = 16;

    private readonly Dictionary<ProbeSource, ProbeHistory> _histories = [];
    private readonly RecentProbeTable _recentProbes = new();
    private readonly ScanRule _rule = new(thresholds);

    public int Count => _histories.Count;

    public void Search(GroupTraffic traffic, GroupReportBuilder report)
    {
        foreach (var source in ProbingSources(traffic, report))
        {
            var host = traffic.Of(Prefix.Host(source));
            var probes = ProbesOf(host, traffic.FromHosts.ByKey);
            foreach (var protocol in probes.Distinct((in flow) => flow.ProbedProtocol).Order())
            {
                Examine(host, protocol, probes.Where((in flow) => flow.ProbedProtocol == protocol), report);
            }
        }

        _recentProbes.Trim();
        if (_histories.Count > Capacity)
        {
            EvictWeakestHalf(traffic.Context.From);
        }
    }

    public void Import(ProbeSource prober, ProbeHistory history) => _histories[prober] = history;

    public void Import(ScannerSearch other)
    {
        foreach (var (prober, history) in other._histories)
        {
            _histories.TryAdd(prober, history);
        }
    }

    public void Persist(IArchive archive)
    {
        _recentProbes.Persist(archive.Part("novelty"));
        archive.KeepAll("histories", _histories);
    }

    private HashSet<Address> ProbingSources(GroupTraffic traffic, GroupReportBuilder report)
    {
        var (sources, probers) = (new HashSet<Address>(), 0);
        foreach (ref readonly var counter in traffic.FromHosts.ByKey.All)
        {
            probers += counter.Probes > 0 ? 1 : 0;
        }

        foreach (ref readonly var counter in traffic.FromHosts.ByKey.All)
        {
            var isProbing = counter.Probes > 0
                && (MayBeProbing(counter, traffic, isQuiet: probers <= ManyProbingSources)
                    || report.Explains(counter.Key));
            if (isProbing || (counter.WeakProbes >= thresholds.Many
                && CountsWeakProbes(traffic.Of(Prefix.Host(counter.Key)), traffic.FromHosts.ByKey)))
            {
                sources.Add(counter.Key);
            }
        }

        return sources;
    }

    private bool IsKnown(in TrafficCounter counter) =>
        _histories.ContainsKey(new ProbeSource(counter.Key, counter.Class switch
        {
            TrafficClass.Udp or TrafficClass.Reflected => IpProtocol.Udp,
            TrafficClass.Icmp => counter.Key.IsV4 ? IpProtocol.Icmp : IpProtocol.IcmpV6,
            _ => IpProtocol.Tcp,
        }));

    private bool MayBeProbing(in TrafficCounter counter, GroupTraffic traffic, bool isQuiet)
    {
        // A browser's SYNs come with the rest of its connections.
        if (counter.WebProbes == counter.Probes && counter.Class == TrafficClass.Syn)
        {
            var counters = traffic.FromHosts.ByKey;
            var others =
                counters[counter.Key, TrafficClass.Session].Tally.Flows
                + counters[counter.Key, TrafficClass.Ack].Tally.Flows;
            if (others > 2 * counter.Tally.Flows)
            {
                return false;
            }
        }

        return isQuiet || counter.Sockets > 1 || IsKnown(counter);
    }

    /// <summary>
    /// Header-only packets to web servers count as probes if they are many and almost no data was exchanged.
    /// </summary>
    private bool CountsWeakProbes(TargetTraffic host, TrafficCounterTable counters)
    {
        var source = host.Target.First;
        var (session, acks) = (counters[source, TrafficClass.Session], counters[source, TrafficClass.Ack]);
        var weak = session.WeakProbes + acks.WeakProbes;
        return weak >= thresholds.Many && host.Context.Input.Flags != FlagMeaning.Absent
            && DataFlowsOf(host) <= (1 + thresholds.StrayShare) * (WeakFlowsOf(session) + WeakFlowsOf(acks));
    }

    private FlowSet ProbesOf(TargetTraffic host, TrafficCounterTable counters)
    {
        var (countsWeak, classes) = (CountsWeakProbes(host, counters), new List<TrafficClass>());
        for (var trafficClass = TrafficClass.Session; trafficClass <= TrafficClass.OtherProtocol; trafficClass++)
        {
            if (counters[host.Target.First, trafficClass].Probes > 0 || (countsWeak && trafficClass.IsSession()))
            {
                classes.Add(trafficClass);
            }
        }

        return host.Sent([.. classes])
            .Where((in flow) => flow.Opens && (flow.IsProbe || (countsWeak && flow.ProbeSign == ProbeSign.Weak)));
    }

    private static double WeakFlowsOf(in TrafficCounter counter) =>
        counter.WeakProbes == 0 ? 0 : counter.Tally.Flows * counter.WeakProbes / counter.Tally.SeenFlows;

    private static double DataFlowsOf(TargetTraffic host)
    {
        ReadOnlySpan<TrafficClass> classes = [TrafficClass.Session, TrafficClass.Ack, TrafficClass.SynAck];
        return host.TallyOf(classes, isSent: true).Flows + host.TallyOf(classes, isSent: false).Flows;
    }

    private void Examine(TargetTraffic host, byte protocol, FlowSet probes, GroupReportBuilder report)
    {
        var (prober, context) = (new ProbeSource(host.Target.First, protocol), host.Context);
        if (!_histories.TryGetValue(prober, out var history))
        {
            _histories[prober] = history = new ProbeHistory();
        }

        history.Add(ProbeCounter.Count(host, protocol, probes, _recentProbes), context.From);
        if (history.Lately.Targets >= thresholds.Many && _rule.IsPoller(history.Lately))
        {
            report.Pollers.Add(prober);
        }

        var fanOut = WidestFanOut(history, prober, context, probes.Select((in flow) => flow.Flow.Sampling).Max());
        var isWide = fanOut.Counts.Targets >= fanOut.Threshold;
        var result = fanOut.Counts.Targets >= thresholds.TraceShare * fanOut.Threshold
            ? _rule.Examine(fanOut, probes, context)
            : RuleResult.Rejected(ScanRule.Subject, new RuleRejection(
                "it has probed too few targets", "new targets in one bin", fanOut.Counts.Targets, fanOut.Threshold));
        if (isWide)
        {
            report.FanOuts.Add(fanOut);
        }

        var continued = history.Scan is { } scan && !(isWide && result.Finding is not null)
            ? _rule.Continue(scan, probes, context)
            : null;
        var finding = continued ?? result.Finding;
        if (finding is not null && (isWide || continued is not null))
        {
            var known = history.Scan ?? new KnownScan(finding.What, Flows: 0, Bins: 0);
            history.Scan = new KnownScan(finding.What, known.Flows + finding.Flows.Tally.Flows, known.Bins + 1);
        }

        report.Add(host.Target, result with { Finding = finding });
    }

    /// <summary>The fan-out in the shortest window that reaches its threshold, or else in this bin.</summary>
    private FanOut WidestFanOut(ProbeHistory history, ProbeSource prober, RuleContext context, uint sampling)
    {
        double ThresholdOf(int window)
        {
            // A slow, day-long scan of one port is typical of background scans, so its threshold is higher.
            var isBackground = context.Input.IsExposed && window == history.Sums.Length - 1
                && history.Sums[window].Hosts > history.Sums[window].Ports;
            return thresholds.FewestTargets(ScanThresholds.Windows[window], context.Input.IsExposed, sampling)
                * (isBackground ? thresholds.ManyTimes : 1);
        }

        for (var window = 0; window < history.Sums.Length; window++)
        {
            if (history.Sums[window].Targets >= ThresholdOf(window))
            {
                history.ClearSlowerThan(window);
                return history.FanOutIn(window, prober.Source, prober.Protocol, ThresholdOf(window));
            }
        }

        return history.FanOutIn(window: 0, prober.Source, prober.Protocol, ThresholdOf(0));
    }

    private void EvictWeakestHalf(long time)
    {
        var weakestFirst = _histories
            .OrderBy(entry => (entry.Value.WeightAt(time), entry.Key.Source, entry.Key.Protocol))
            .Select(entry => entry.Key)
            .ToArray();
        foreach (var prober in weakestFirst.AsSpan(..^(Capacity / 2)))
        {
            _histories.Remove(prober);
        }
    }
}
