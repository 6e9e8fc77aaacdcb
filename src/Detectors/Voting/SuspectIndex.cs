using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;

namespace Anomaly.Detectors.Voting;

/// <summary>The suspects of all methods in one bin, indexed by target, source and port.</summary>
internal sealed class SuspectIndex
{
    private readonly ILookup<Prefix, Vote> _onHosts;
    private readonly ILookup<Prefix, Vote> _onSources;
    private readonly Suspect[] _targets;
    private readonly Suspect[] _prefixes;
    private readonly Suspect[] _drops;
    private readonly Suspect[] _ports;

    public SuspectIndex(IEnumerable<Suspect> suspects)
    {
        Suspect[] all = [.. suspects];
        _ports = Array.FindAll(all, suspect => suspect.Port is not null);
        _drops = Array.FindAll(all, suspect => suspect.IsDrop);
        _targets = Array.FindAll(all, suspect => suspect is { Kind: SuspectKind.Target, Key: not null, IsDrop: false });
        _prefixes = Array.FindAll(_targets, suspect => !suspect.Key!.Value.IsHost);
        _onHosts = ByKey(_targets.Where(suspect => suspect.Key!.Value.IsHost));
        _onSources = ByKey(all.Where(suspect => suspect is { Kind: SuspectKind.Source, Key: not null }));
        OnLink = [.. all.Where(suspect => suspect is { Key: null, Port: null }).Select(suspect => suspect.Vote)];
    }

    public IReadOnlyList<Vote> OnLink { get; }

    /// <summary>The votes on a finding's target, on its source, or on its port.</summary>
    public IEnumerable<Vote> On(Finding finding) => finding.What switch
    {
        { Kind: IncidentKind.Outage, Target: { } prefix } => Overlapping(_drops, prefix),
        { Kind: IncidentKind.NetworkScan, Source: null } what => _ports
            .Where(suspect => suspect.Port?.Protocol == what.Protocol && suspect.Port?.Port == what.TargetPort)
            .Select(suspect => suspect.Vote),
        { Kind: IncidentKind.NetworkScan, Source: { } source } => _onSources[source],
        { Kind: IncidentKind.PortScan, Source: null } what when finding.Flows.Count > 0 =>
            OnTarget(what.Target).Concat(_onSources[Prefix.Host(finding.Flows[0].Flow.Source)]),
        var what => OnTarget(what.Target).Concat(what.Source is { } source ? _onSources[source] : []),
    };

    private static ILookup<Prefix, Vote> ByKey(IEnumerable<Suspect> suspects) =>
        suspects.ToLookup(suspect => suspect.Key!.Value, suspect => suspect.Vote);

    private static IEnumerable<Vote> Overlapping(Suspect[] suspects, Prefix prefix) =>
        suspects.Where(suspect => suspect.Key!.Value.Overlaps(prefix)).Select(suspect => suspect.Vote);

    private IEnumerable<Vote> OnTarget(Prefix? target) => target switch
    {
        null => [],
        { IsHost: true } host => _onHosts[host].Concat(Overlapping(_prefixes, host)),
        { } prefix => Overlapping(_targets, prefix),
    };
}
