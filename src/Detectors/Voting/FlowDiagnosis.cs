using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Diagnosis.Floods;
using Anomaly.Detectors.Diagnosis.Rules;
using Anomaly.Detectors.HostGroups;
using Anomaly.Detectors.Incidents;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Voting;

/// <summary>
/// The diagnosis for flows: combines the groups' findings with the methods' votes, and checks the whole link.
/// </summary>
internal sealed class FlowDiagnosis(DetectionSettings settings) : IDiagnosis, IPersistent
{
    private readonly LinkOutageAndSurgeRule _link = new(settings.Bin, settings.Sensitivity);
    private readonly FindingMerger _merger = new(new FloodThresholds(settings.Sensitivity));

    /// <summary>Pollers from the warm-up. Their first round is all new targets, which looks like a scan.</summary>
    private readonly HashSet<(Address Source, byte Protocol)> _pollers = [];

    private Prefix[] _normalSinceStart = [];
    private long _warmUpEnd;

    public TimeSpan LongestPause { get; } = TimeSpan.FromMilliseconds(
        Math.Max(settings.LongestPause.TotalMilliseconds, 1.5 * settings.Bin.Milliseconds));

    public DiagnosisRules Rules { get; set; } = new(settings);

    /// <summary>Called with the reason why a finding at the explained address was or was not reported.</summary>
    public Action<AddressExplanation>? Explain { get; set; }

    public void Train(IReadOnlyList<BinSketch> warmUp)
    {
        _pollers.UnionWith(
            warmUp.SelectMany(bin => bin.Groups.Pollers).Select(poller => (poller.Source, poller.Protocol)));
        _normalSinceStart = [.. warmUp.SelectMany(bin => bin.Groups.UsualFromStart)];
        _warmUpEnd = warmUp.Count > 0 ? warmUp[^1].End : 0;
    }

    public IReadOnlyList<Finding> Diagnose(BinSketch bin, SuspectIndex suspects, IncidentTracker incidents)
    {
        if (settings.Scope == DetectionScope.Link)
        {
            return _link.Examine(bin, [], suspects.OnLink) is { What.Kind: IncidentKind.Outage } drop ? [drop] : [];
        }

        var merged = _merger.Merge([.. bin.Groups.Findings, .. NetworksOverLimit(bin)]);
        var voted = merged.ConvertAll(finding => VotingPolicy.Apply(finding, VotesOn(finding, suspects)));
        var accepted =
            voted.FindAll(
                finding => !IsKnownHarmless(finding) && (finding.Votes.Count > 0 || incidents.IsTracked(finding)));
        var findings =
            FindingDeduplicator.Deduplicate(accepted, finding => incidents.IsBackscatter(finding, long.MinValue));
        foreach (var finding in Explain is null ? [] : voted)
        {
            ExplainDecision(
                bin, finding, isRepeat: accepted.Contains(finding) && !findings.Contains(finding), incidents);
        }

        var step = _link.Examine(bin, findings, suspects.OnLink);
        var isLeftToPartitions = settings.Scope == DetectionScope.Hosts && step?.What.Kind == IncidentKind.Outage;
        return step is null || isLeftToPartitions ? findings : [.. findings, step];
    }

    public void Persist(IArchive archive)
    {
        archive.Part("scans").KeepAll("regulars", _pollers);
        _link.Persist(archive.Part("link"));
    }

    /// <summary>
    /// The votes on a finding. The `hosts` vote is the finding's own measurement, not that of another finding at the
    /// same address. No group sees a whole network, so the vote on a network above its limit is added here.
    /// </summary>
    private List<Vote> VotesOn(Finding finding, SuspectIndex suspects)
    {
        var votes = suspects.On(finding).ToList();
        if (finding.Measured is { } own && (votes.RemoveAll(vote => vote.Method == own.Method) > 0
            || (finding.IsOverLimit && settings.EnabledMethods.Contains(own.Method))))
        {
            votes.Add(own);
        }

        return votes;
    }

    private bool IsKnownHarmless(Finding finding) => IsPoller(finding)
        || (finding.Totals.End <= _warmUpEnd && SteadyTrafficFinder.MayBeOrdinary(finding)
            && Array.Exists(_normalSinceStart, finding.What.Target!.Value.Overlaps));

    private bool IsPoller(Finding finding) =>
        finding.What is { Kind: IncidentKind.NetworkScan, Source: { } source, Protocol: { } protocol }
        && _pollers.Contains((source.First, protocol))
        && finding.Flows.ShareWhere((in flow) => flow.Class is TrafficClass.Syn or TrafficClass.OddFlags)
            < FlowSet.Dominant;

    /// <summary>
    /// Checks per-network limits. A network spans many groups, so this uses the link's sample: traffic above such a
    /// limit is large enough to show there.
    /// </summary>
    private IEnumerable<Finding> NetworksOverLimit(BinSketch bin)
    {
        var digest = bin.Groups.Baselines ?? LargeBaselines.Empty;
        var context = new RuleContext(bin.Start, bin.End, bin.Input) { HasHistory = digest.HasHistory };
        var baselines = new BaselineLookup(digest.BaselineOf);
        foreach (var network in Rules.Floods.LimitTable.Networks)
        {
            var (received, sent) =
                (FlowSet.At(bin.Sample, network, isSource: false), FlowSet.At(bin.Sample, network, isSource: true));
            var traffic = new SampledTraffic(network, context, baselines.Of(network), received, sent);
            if (Rules.Carpets.ExamineNetwork(traffic) is { } flood)
            {
                yield return flood;
            }
        }
    }

    private void ExplainDecision(BinSketch bin, Finding finding, bool isRepeat, IncidentTracker incidents)
    {
        var what = finding.What;
        Prefix?[] ends = what.Kind == IncidentKind.NetworkScan && what.Source is not null
            ? [what.Source]
            : [what.Target, what.Source];
        var asked = Array.Find(ends, end => end is { } prefix && settings.ExplainedPrefix?.Overlaps(prefix) == true);
        if (asked is not { } address)
        {
            return;
        }

        var text = IsKnownHarmless(finding) ? "no: it did the same all through the warm-up"
            : isRepeat ? "no: it is part of another event, or the replies to one"
            : incidents.IsTracked(finding) ? "yes: it continues an open incident"
            : VotingPolicy.Explain(finding);
        var doubt = finding.Doubt is null ? "" : $"; in doubt, since {finding.Doubt}";
        Explain!(new AddressExplanation(bin.Start, address, what.Vector ?? WireName.Of(what.Kind), text + doubt));
    }
}
