using System.Runtime.Serialization;
using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Probing;

namespace Anomaly.Detectors.HostGroups;

/// <summary>A target whose traffic is above its baseline.</summary>
/// <param name="Sigmas">Standard deviations above its baseline.</param>
internal readonly record struct TargetRise(Prefix Target, double Sigmas);

/// <summary>A port, and how much it was probed in one bin.</summary>
/// <param name="Flows">The probes of that port, on all hosts.</param>
internal readonly record struct ProbedPort(ushort Port, bool IsUdp, double Flows);

/// <summary>The next point of the series of one of the operator's blocks or networks.</summary>
/// <param name="Hosts">Its active hosts. Unlike its bytes, their number is steady from minute to minute.</param>
internal readonly record struct PrefixLevel(Prefix Prefix, double Hosts, double UsualHosts);

/// <summary>The results of one or more groups for one bin. It holds only what stands out, so it is small.</summary>
internal sealed record GroupReport
{
    public static GroupReport Empty { get; } = new();

    /// <summary>Without votes yet.</summary>
    public Finding[] Findings { get; init; } = [];

    /// <summary>The number of findings dropped because a group reached its cap.</summary>
    public int DisplacedFindings { get; init; }

    public FanOut[] FanOuts { get; init; } = [];

    /// <summary>Sources that keep coming back to the hosts that they probe.</summary>
    public ProbeSource[] Pollers { get; init; } = [];

    /// <inheritdoc cref="SteadyTrafficFinder.Update" path="/returns"/>
    public Prefix[] UsualFromStart { get; init; } = [];

    /// <summary>Each group's largest rise, harmless or not.</summary>
    public TargetRise[] Rises { get; init; } = [];

    public ProbedPort[] Ports { get; init; } = [];

    public PrefixLevel[] Prefixes { get; init; } = [];

    public AddressExplanation[] Explanations { get; init; } = [];

    /// <summary>
    /// The large baselines after this bin, for the fast path and per-network limits; null if neither is used.
    /// </summary>
    [IgnoreDataMember]
    public LargeBaselines? Baselines { get; init; }

    /// <param name="reports">In the order of their groups.</param>
    public static GroupReport Concat(IReadOnlyList<GroupReport> reports) => new()
    {
        Findings = [.. reports.SelectMany(report => report.Findings)],
        DisplacedFindings = reports.Sum(report => report.DisplacedFindings),
        FanOuts = [.. reports.SelectMany(report => report.FanOuts)],
        Pollers = [.. reports.SelectMany(report => report.Pollers)],
        UsualFromStart = [.. reports.SelectMany(report => report.UsualFromStart)],
        Rises = [.. reports.SelectMany(report => report.Rises)],
        Ports = [.. reports.SelectMany(report => report.Ports)],
        Prefixes = [.. reports.SelectMany(report => report.Prefixes)],
        Explanations = [.. reports.SelectMany(report => report.Explanations)],
        Baselines = reports.All(report => report.Baselines is not null)
            ? LargeBaselines.Concat([.. reports.Select(report => report.Baselines!)])
            : null,
    };
}
