using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Incidents;
using Anomaly.Detectors.Probing;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.HostGroups;

/// <summary>Builds one group's report, sorted so that it does not depend on the order of the records.</summary>
/// <param name="explained">The address that the operator asked to have explained, if any.</param>
internal sealed class GroupReportBuilder(RuleContext context, Prefix? explained)
{
    private const int MostFindings = 256;
    private const int MostPorts = 8;

    private readonly List<AddressExplanation> _explanations = [];
    private TargetRise? _largestRise;

    public List<Finding> Findings { get; } = [];

    public List<FanOut> FanOuts { get; } = [];

    public List<ProbeSource> Pollers { get; } = [];

    public List<ProbedPort> Ports { get; } = [];

    public List<PrefixLevel> Prefixes { get; } = [];

    public Prefix[] UsualFromStart { get; set; } = [];

    /// <summary>Whether this is the host to explain, in which case even negligible traffic is included.</summary>
    public bool Explains(Address host) => explained is { IsHost: true } asked && asked.First == host;

    /// <summary>Whether this is the host or the prefix that was asked about.</summary>
    public bool Explains(Prefix target) => explained == target
        || (explained is { IsHost: false } asked && Prefix.SubnetOf(asked.First) == target && target.Contains(asked));

    public void Add(Prefix address, RuleResult result)
    {
        if (result.Finding is { } finding)
        {
            Findings.Add(finding);
        }

        foreach (var (subject, why) in explained?.Overlaps(address) == true ? result.Rejections : [])
        {
            _explanations.Add(new AddressExplanation(context.From, address, subject, $"no: {why}"));
        }
    }

    public void AddMeasurement(in BaselineKey key, in RiseOverBaseline rise)
    {
        string RatesOf(Volume volume) =>
            $"{Units.PacketRate(volume.Packets / context.Seconds)} and "
            + $"{Units.BitRate(8 * volume.Bytes / context.Seconds)}";

        var usual = context.HasHistory ? RatesOf(rise.Baseline) : "unknown";
        var text = $"{RatesOf(rise.Now.Volume)} in {Units.About(rise.Now.SeenFlows)} records, usually {usual}";
        var subject = $"{(key.View == GroupView.FromHosts ? "sent" : "received")} {key.Class.Describe()}";
        _explanations.Add(new AddressExplanation(context.From, key.Target, subject, text));
    }

    public void AddRise(Prefix target, double sigmas)
    {
        if (_largestRise is not { } largest
            || (sigmas, target.First).CompareTo((largest.Sigmas, largest.Target.First)) > 0)
        {
            _largestRise = new TargetRise(target, sigmas);
        }
    }

    public GroupReport Build(LargeBaselines? baselines)
    {
        var findings = Findings
            .OrderBy(
                each => (each.What.Kind, each.What.Target?.First, each.What.Target?.Length, each.What.Source?.First))
            .ThenBy(each => (each.What.Protocol, each.What.TargetPort, each.Vectors.FirstOrDefault()?.Class))
            .OrderByDescending(each => (each.Strength > Strength.Trace, IncidentPriority.Of(each)));
        return new GroupReport
        {
            Findings = [.. findings.Take(MostFindings)],
            DisplacedFindings = findings.Skip(MostFindings).Count(each => each.Strength > Strength.Trace),
            FanOuts = [.. FanOuts.OrderBy(each => (each.Source, each.Protocol)).Take(MostFindings)],
            Pollers = [.. Pollers.OrderBy(each => (each.Source, each.Protocol))],
            UsualFromStart = [.. UsualFromStart.OrderBy(target => (target.First, target.Length))],
            Rises = _largestRise is { } rise ? [rise] : [],
            Ports = [.. Ports.OrderBy(each => (-each.Flows, each.Port, each.IsUdp)).Take(MostPorts)],
            Prefixes = [.. Prefixes.OrderBy(each => each.Prefix.First)],
            Explanations = [.. _explanations.Distinct()],
            Baselines = baselines,
        };
    }
}
