using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Diagnosis.Rules;
using Anomaly.Detectors.Diagnosis.Scans;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.HostGroups;

/// <summary>One closed bin, as the groups get it.</summary>
/// <param name="IsComplete">
/// False if input is missing. The bin then updates no baseline and is not checked for outages.
/// </param>
internal sealed record GroupBin(RuleContext Context, bool IsComplete, GroupSample[] Samples)
{
    /// <summary>Returns the records to their pool. Only for a bin that nobody else holds.</summary>
    public void Release() => Array.ForEach(Samples, sample => sample.Records.Release());
}

/// <summary>
/// Holds the state of the hosts, prefixes and ports in one hash group, and evaluates their traffic. Groups are
/// independent, so they can run on any thread or node.
/// </summary>
internal sealed class HostGroup(int number, DetectionSettings settings) : IPersistent
{
    private const int FewestBinsOfHistory = 5;

    /// <summary>The whole link has a baseline too, to separate its growth from a target's growth.</summary>
    private static readonly BaselineKey LinkKey = new(default, TrafficClass.Session, GroupView.ToPorts);

    private readonly OutageSearch _outages = new(new PrefixOutageThresholds(settings.Sensitivity));
    private readonly SteadyTrafficFinder _warmUpFloods = new(settings.WarmUpBins);

    public int Number => number;

    public BaselineTable Baselines { get; } = new(settings.Bin);

    public ScannerSearch Scanners { get; } = new(new ScanThresholds(settings.Sensitivity));

    private bool HasHistory => Baselines.BinsLearned >= FewestBinsOfHistory;

    public GroupReport Evaluate(GroupBin bin, DiagnosisRules rules)
    {
        var context = bin.Context with { HasHistory = HasHistory };
        var report = new GroupReportBuilder(context, settings.ExplainedPrefix);
        var samples = Array.FindAll(bin.Samples, sample => sample.Key.Group == number);
        using var traffic = new GroupTraffic(samples, context, new BaselineLookup(key => Baselines[key]));

        var targets = new TargetAnomalySearch(rules, traffic, Baselines, report);
        targets.Run();
        Scanners.Search(traffic, report);
        if (bin.IsComplete)
        {
            _outages.Search(traffic, rules.Networks, Baselines.LearningRate, GrowthTo(context.Link), report);
            Learn(targets.Updates, traffic, report);
        }

        var needsBaselines = settings.UsesFastPath || rules.Floods.LimitTable.Networks.Length > 0;
        return report.Build(needsBaselines ? CopyLargeBaselines(rules) : null);
    }

    public LargeBaselines CopyLargeBaselines(DiagnosisRules rules)
    {
        var leastPackets = rules.Floods.LeastRate * settings.Bin.Seconds;
        var large =
            Baselines.All.Where(each => each.Usual.Packets >= leastPackets && each.Key.View != GroupView.ToPorts);
        return new LargeBaselines([large.ToDictionary()], HasHistory);
    }

    public void Persist(IArchive archive)
    {
        Baselines.Persist(archive.Part("baselines"));
        Scanners.Persist(archive.Part("scanners"));
        _warmUpFloods.Persist(archive.Part("from start"));
        _outages.Persist(archive.Part("outages"));
    }

    /// <summary>The given link traffic as a multiple of the link's baseline.</summary>
    private double GrowthTo(Volume link) => Baselines[LinkKey].Flows is > 0 and var usual ? link.Flows / usual : 1;

    private void Learn(List<BaselineUpdate> updates, GroupTraffic traffic, GroupReportBuilder report)
    {
        // Use the link's median once it is known, because a flood does not move it.
        var link = traffic.Context.UsualLink.Flows > 0 ? traffic.Context.UsualLink : traffic.Context.Link;
        BaselineUpdatePolicy.SetRateFactors(updates, report.Findings, traffic, GrowthTo(link));
        report.UsualFromStart = _warmUpFloods.Update(report.Findings, Baselines.BinsLearned);
        BaselineUpdatePolicy.AcceptAsBaseline(updates, report.UsualFromStart);

        var tally = new Tally(link.Flows, link.Packets, link.Bytes, SeenFlows: 0, SeenPackets: 0);
        updates.Add(new BaselineUpdate(LinkKey, new RiseOverBaseline(tally, Baselines[LinkKey]), RateFactor: 1));
        Baselines.Learn(updates);
    }
}
