using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Voting;

/// <summary>
/// Detects lasting steps in the link's traffic, after subtracting the other findings so that the end of a long flood is
/// not an outage. A step down is an outage. An unexplained step up is reported with severity info.
/// </summary>
internal sealed class LinkOutageAndSurgeRule(BinWidth width, Sensitivity sensitivity) : IPersistent
{
    /// <summary>The last bins of a file lack the flows that were still to be exported, and must not count.</summary>
    private const int BinsToConfirmOutage = 3;

    private const int BinsToConfirmSurge = 10;

    private readonly LinkVolumeBaseline _unexplained = new(width, sensitivity);

    public Finding? Examine(BinSketch bin, IReadOnlyList<Finding> others, IReadOnlyList<Vote> votes)
    {
        if (bin.Link.Usual.Flows == 0)
        {
            _unexplained.ResetBaseline();
        }

        var explained = others.Aggregate(RepliesTo(others, bin), (sum, finding) => sum + finding.Flows.Tally.Volume);
        var rest = _unexplained.Extend(bin.Start, bin.Link.Total.Above(explained), bin.IsComplete);
        if (rest.HasDropped && bin.Link.HasDropped)
        {
            return Describe(bin, IncidentKind.Outage, Severity.Critical, BinsToConfirmOutage) with { Votes = votes };
        }

        return rest.HasSurged
            ? Describe(bin, IncidentKind.Other, Severity.Info, BinsToConfirmSurge) with { Votes = votes }
            : null;
    }

    public void Persist(IArchive archive) => _unexplained.Persist(archive);

    /// <summary>
    /// The replies to the findings: traffic to their sources or from their targets, except a prefix's sessions.
    /// </summary>
    private static Volume RepliesTo(IReadOnlyList<Finding> findings, BinSketch bin)
    {
        var events = findings.Where(finding => finding.Flows.Count > 0).Select(finding => finding.What).ToArray();
        var sources = events.Select(what => what.Source?.First).OfType<Address>().ToHashSet();
        var targets = events.Where(what => what.Source is null).Select(what => what.Target).OfType<Prefix>().ToArray();
        var hosts = targets.Where(target => target.IsHost).Select(target => target.First).ToHashSet();
        var prefixes = new NetworkSet(targets.Where(target => !target.IsHost));
        var replies = default(Volume);
        foreach (ref readonly var each in events.Length > 0 ? bin.Sample.AsSpan() : [])
        {
            if (sources.Contains(each.Flow.Destination) || hosts.Contains(each.Flow.Source)
                || (!each.Class.IsSession() && prefixes.Contains(each.Flow.Source)))
            {
                replies += each.Tally.Volume;
            }
        }

        return replies;
    }

    private static Finding Describe(BinSketch bin, IncidentKind kind, Severity severity, int binsToConfirm) =>
        new(new EventDescription(kind), bin.TotalsOfLink(), FlowSet.Empty)
        {
            Severity = severity,
            UsualRates = bin.Link.Usual * (1 / bin.Seconds),
            BinsToConfirm = binsToConfirm,
        };
}
