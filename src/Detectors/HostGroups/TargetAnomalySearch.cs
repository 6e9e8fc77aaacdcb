using System.Runtime.CompilerServices;
using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Diagnosis.Floods;
using Anomaly.Detectors.Diagnosis.Rules;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.HostGroups;

/// <summary>
/// Compares one group's counters with their baselines, and applies the rules to the few that stand out.
/// </summary>
internal sealed class TargetAnomalySearch(
    DiagnosisRules rules, GroupTraffic traffic, BaselineTable baselines, GroupReportBuilder report)
{
    // Traffic below both numbers is skipped: it cannot raise an alarm, and skipping it keeps the baselines few.
    private const int FewestFlows = 3;
    private const int FewestPackets = 10;

    /// <summary>
    /// Sent traffic needs this many times more, because its baseline matters only if it can hide a serious flood.
    /// </summary>
    private const int SentScale = 3;

    private readonly RuleContext _context = traffic.Context;
    private readonly List<(Prefix Extent, TrafficClass Class, double Packets)> _carpets = [];
    private readonly Dictionary<Prefix, List<TrafficClass>> _floodSuspects = [];
    private readonly HashSet<Prefix> _crowdSuspects = [];
    private readonly HashSet<Prefix> _transferSuspects = [];

    private delegate void CounterCheck(Prefix target, in TrafficCounter counter, in RiseOverBaseline rise);

    /// <summary>One for each counter that is not negligible.</summary>
    public List<BaselineUpdate> Updates { get; } = [];

    public void Run()
    {
        // Blocks come before their hosts, so that a carpet is one finding and not one for each host.
        var (hosts, regions) = (traffic.ToHosts, traffic.ToRegions);
        Compare(hosts.ByPrefix, GroupView.ToHosts, hosts.TargetOfPrefix, CheckBlock);
        Compare(hosts.ByKey, GroupView.ToHosts, Prefix.Host, CheckHost);
        Compare(traffic.FromHosts.ByKey, GroupView.FromHosts, Prefix.Host, (_, in _, in _) => { });
        Compare(regions.ByKey, GroupView.ToRegions, regions.TargetOfKey, CheckRegion);
        Compare(regions.ByPrefix, GroupView.ToRegions, regions.TargetOfPrefix, CheckRegion);
        Compare(traffic.ToPorts.ByKey, GroupView.ToPorts, Prefix.Host, CheckPort);

        foreach (var (host, classes) in _floodSuspects)
        {
            report.Add(host, rules.Bursts.Examine(traffic.Of(host), classes));
        }

        foreach (var host in _crowdSuspects)
        {
            report.Add(host, rules.FlashCrowds.Examine(traffic.Of(host)));
        }

        foreach (var host in _transferSuspects)
        {
            report.Add(host, rules.HeavyFlows.Examine(traffic.Of(host)));
        }
    }

    private void Compare(
        TrafficCounterTable counters, GroupView view, Func<Address, Prefix> targetOf, CounterCheck check)
    {
        foreach (var (index, key) in NotableIn(counters, view, targetOf))
        {
            ref readonly var counter = ref counters.All[index];
            var rise = new RiseOverBaseline(counter.Tally, baselines[key]);
            if (report.Explains(key.Target))
            {
                report.AddMeasurement(key, rise);
            }

            if (!IsNegligible(counter, view))
            {
                Updates.Add(new BaselineUpdate(key, rise, RateFactor: 1));
            }

            check(key.Target, counter, rise);
        }
    }

    private static bool IsNegligible(in TrafficCounter counter, GroupView view)
    {
        var scale = view == GroupView.FromHosts ? SentScale : 1;
        return counter.Tally.SeenFlows < scale * FewestFlows && counter.Tally.SeenPackets < scale * FewestPackets;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<(int Index, BaselineKey Key)> NotableIn(
        TrafficCounterTable counters, GroupView view, Func<Address, Prefix> targetOf)
    {
        var notable = new List<(int, BaselineKey)>();
        for (var index = 0; index < counters.All.Length; index++)
        {
            ref readonly var counter = ref counters.All[index];
            if (!IsNegligible(counter, view) || report.Explains(counter.Key))
            {
                var key = new BaselineKey(targetOf(counter.Key), counter.Class, view);
                baselines.Prefetch(key);
                notable.Add((index, key));
            }
        }

        return notable;
    }

    private void CheckHost(Prefix host, in TrafficCounter counter, in RiseOverBaseline rise)
    {
        var isExplained = report.Explains(host);
        if (rise.Factor >= rules.Floods.Thresholds.Rise.Trace.Factor)
        {
            report.AddRise(host, rise.Significance);
        }

        if (isExplained || (MayBeFlood(host, counter, rise) && !IsPartOfCarpet(host, counter)))
        {
            _floodSuspects.TryAdd(host, []);
            _floodSuspects[host].Add(counter.Class);
        }

        if (isExplained || rules.FlashCrowds.MayBeCrowd(counter.Class, rise, counter.Peers, _context))
        {
            _crowdSuspects.Add(host);
        }

        if (isExplained || rules.HeavyFlows.MayBeHeavyFlow(rise, _context))
        {
            _transferSuspects.Add(host);
        }

        if (counter.Class == TrafficClass.Syn && rules.DistributedScans.MayBeScan(rise, _context))
        {
            report.Add(
                host,
                rules.DistributedScans.ExamineHost(
                    host, traffic.ToHosts.FlowsOf(host, TrafficClass.Syn), rise, _context));
        }
    }

    private bool MayBeFlood(Prefix host, in TrafficCounter counter, in RiseOverBaseline rise)
    {
        // Amplified answers are split between two classes, and only their sum may stand out.
        var whole = counter.Class == TrafficClass.Reflected
            ? traffic.Of(host).RiseOf(TrafficClass.Reflected, TrafficClass.Fragment)
            : rise;
        return rules.Floods.MayBeFlood(counter.Class, whole, counter.Diversity, _context)
            || rules.Bursts.MayBeBurst(counter.Class, rise, _context)
            || rules.Floods.MayBreakUnconditionalLimit(rise, _context);
    }

    private bool IsPartOfCarpet(Prefix host, in TrafficCounter counter)
    {
        var (trafficClass, packets) = (counter.Class, counter.Tally.Packets);
        return _carpets.Exists(carpet =>
            carpet.Class == trafficClass && carpet.Extent.Contains(host)
            && CarpetPrefixFinder.IsPart(packets, carpet.Packets));
    }

    private void CheckBlock(Prefix block, in TrafficCounter counter, in RiseOverBaseline rise)
    {
        if (MayBeCarpet(traffic.ToHosts, block, counter, rise))
        {
            FindCarpets(traffic.Of(block), counter.Class, _ => true);
        }
        else if (report.Explains(block))
        {
            report.Add(block, rules.Floods.Examine(traffic.Of(block), [counter.Class]) with { Finding = null });
        }
    }

    /// <summary>A carpet within one block is left to that block's group, which also sees its replies.</summary>
    private void CheckRegion(Prefix region, in TrafficCounter counter, in RiseOverBaseline rise)
    {
        if (!counter.Class.IsSession() && MayBeCarpet(traffic.ToRegions, region, counter, rise))
        {
            FindCarpets(
                traffic.OfRegion(region), counter.Class, extent => !Prefix.SubnetOf(extent.First).Contains(extent));
        }
    }

    /// <summary>Fragments are searched together with reflected traffic, and once.</summary>
    private bool MayBeCarpet(AggregatedRecords view, Prefix prefix, in TrafficCounter counter, in RiseOverBaseline rise)
    {
        if (counter.Class == TrafficClass.Fragment
            && view.TallyOf(prefix, TrafficClass.Reflected).SeenFlows >= FewestFlows)
        {
            return false;
        }

        var whole = counter.Class != TrafficClass.Reflected ? rise
            : (view == traffic.ToRegions ? traffic.OfRegion(prefix) : traffic.Of(prefix))
                .RiseOf(TrafficClass.Reflected, TrafficClass.Fragment);
        var least = rules.Floods.Thresholds.Rise.Trace.Factor * whole.Baseline.Flows;
        if (whole.Now.SeenFlows < CarpetPrefixFinder.FewestRecords || whole.Now.Flows < least
            || !rules.Floods.MayBeFlood(counter.Class, whole, counter.Diversity with { HasFlagless = false }, _context))
        {
            return false;
        }

        // Most such rises go to a single host, so check the traffic without the busiest host.
        var rest = 1 - (view.FlowsOfBusiestHost(prefix, counter.Class) / whole.Now.Flows);
        return rest * whole.Now.Flows >= least && rest * whole.Now.SeenFlows >= CarpetPrefixFinder.FewestRecords;
    }

    private void FindCarpets(TargetTraffic around, TrafficClass trafficClass, Func<Prefix, bool> isWanted)
    {
        foreach (var (extent, result) in rules.Carpets.Examine(around, trafficClass, traffic.Baselines.Of, isWanted))
        {
            report.Add(extent, result);
            if (result.Finding is { Strength: > Strength.Trace, Flows: var flows })
            {
                _carpets.AddRange(
                    flows.Distinct((in flow) => flow.Class).Select(each => (extent, each, flows.Tally.Packets)));
            }
        }
    }

    private void CheckPort(Prefix port, in TrafficCounter counter, in RiseOverBaseline rise)
    {
        report.Ports.Add(
            new ProbedPort((ushort)port.First.Low, counter.Class == TrafficClass.Udp, counter.Tally.Flows));
        if (rules.DistributedScans.MayBeScan(rise, _context))
        {
            var result =
                rules.DistributedScans.ExaminePort(traffic.ToPorts.FlowsOf(port, counter.Class), rise, _context);
            report.Add(port, result);
        }
    }
}
