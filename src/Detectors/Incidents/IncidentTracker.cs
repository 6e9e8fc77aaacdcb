using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Voting;

namespace Anomaly.Detectors.Incidents;

/// <summary>
/// Opens, updates and ends one incident for each event. Closed bins are evaluated later than the fast path, and much
/// later during the warm-up, so an ended incident is kept until the closed bins have passed it.
/// </summary>
internal sealed class IncidentTracker(string partition, BinWidth width, TimeSpan longestPause)
{
    /// <summary>A cap, because forged exports could otherwise open any number of incidents.</summary>
    public const int MostIncidents = 4096;

    /// <summary>A slow scan may send nothing for much longer than other events pause.</summary>
    private const int ScanPauseFactor = 5;

    private readonly OpenIncidents _open = new();
    private readonly List<IncidentBuilder> _endedEarly = [];
    private long _now;

    public NetworkSet Networks { get; set; } = new([]);

    /// <summary>Null if every incident belongs to the tracker's own partition.</summary>
    public Func<Finding, string>? PartitionOf { get; set; }

    /// <inheritdoc cref="PartitionHealth.DisplacedIncidents"/>
    public long Displaced { get; private set; }

    public void Resume(Incident incident) => _open.Add(IncidentBuilder.Resuming(incident, width));

    /// <summary>Whether a finding continues an incident, or one that waits to be confirmed.</summary>
    public bool IsTracked(Finding finding) => Find(finding, finding.Totals.Start, finding.Totals.End) is not null;

    /// <summary>Whether a finding consists of replies to an attack that was active at that time.</summary>
    public bool IsBackscatter(Finding finding, long since) => _open.CandidatesFor(finding.What)
        .Concat(finding.What.Target is { } target ? _open.ScansFrom(target) : [])
        .Any(incident => incident.LastSeen >= since && incident.Totals.Start <= finding.Totals.End
            && !IncidentMatcher.Matches(incident, finding)
            && FindingDeduplicator.IsBackscatter(finding, incident.What));

    /// <summary>Returns the incidents that a bin's findings opened or changed. Only a vote opens one.</summary>
    public IReadOnlyList<Incident> RecordClosed(IReadOnlyList<Finding> findings, long binStart, long binEnd)
    {
        var changed = new HashSet<IncidentBuilder>();
        foreach (var finding in findings)
        {
            if (IncidentFor(finding, binStart, binEnd) is { } incident)
            {
                incident.AddClosed(finding, binStart, binEnd);
                incident.HasEnded &= _now - incident.LastSeen >= PauseOf(incident);
                changed.Add(incident);
            }
        }

        _open.RemoveAll(incident => !incident.IsConfirmed && !changed.Contains(incident));
        return ReportChanges(changed);
    }

    /// <summary>The same for the floods that the fast path finds.</summary>
    public IReadOnlyList<Incident> RecordOpen(IReadOnlyList<Finding> findings, long now)
    {
        var changed = new HashSet<IncidentBuilder>();
        foreach (var finding in findings.OrderBy(FindingDeduplicator.LooksLikeReplies))
        {
            var (start, end) = (finding.Totals.Start, finding.Totals.End);
            if (!(FindingDeduplicator.LooksLikeReplies(finding) && IsBackscatter(finding, start))
                && IncidentFor(finding, start, end) is { } incident)
            {
                incident.AddOpen(finding, now);
                changed.Add(incident);
            }
        }

        return ReportChanges(changed);
    }

    /// <summary>Ends and returns the incidents that have been quiet for long enough.</summary>
    /// <param name="isEvaluated">Whether every bin before this time has been evaluated.</param>
    public IReadOnlyList<Incident> EndQuiet(long now, bool isEvaluated)
    {
        bool IsQuiet(IncidentBuilder incident) => now - incident.LastSeen >= PauseOf(incident);

        _now = Math.Max(_now, now);
        var ending = _open.All.Where(incident => !incident.HasEnded && IsQuiet(incident)).ToList();
        ending.ForEach(incident => incident.HasEnded = true);
        _open.RemoveAll(incident => isEvaluated && IsQuiet(incident));
        return Report(ending);
    }

    private long PauseOf(IncidentBuilder incident) =>
        (long)longestPause.TotalMilliseconds * (incident.What.Kind.IsScan() ? ScanPauseFactor : 1);

    private IncidentBuilder? Find(Finding finding, long from, long to)
    {
        bool IsNear(IncidentBuilder incident) =>
            from - incident.LastSeen < PauseOf(incident) && incident.Totals.Start - to < PauseOf(incident);

        var near = _open.CandidatesFor(finding.What).Where(IsNear).ToList();
        return near.Find(incident => IncidentMatcher.Matches(incident, finding))
            ?? near.Find(each => each.LastSeen >= from && IncidentMatcher.DiffersOnlyByRate(each.What, finding.What));
    }

    private IncidentBuilder? IncidentFor(Finding finding, long from, long to)
    {
        if (Find(finding, from, to) is { } known)
        {
            return known;
        }

        var isPartOfCarpet = _open.CandidatesFor(finding.What)
            .Any(each => each.IsConfirmed && each.LastSeen >= from && IncidentMatcher.IsPartOfCarpet(each, finding));
        if (finding.Votes.Count == 0 || isPartOfCarpet || !TryMakeRoom(finding, from))
        {
            return null;
        }

        var opened = new IncidentBuilder(PartitionOf?.Invoke(finding) ?? partition, finding.What, width);
        _open.Add(opened);
        return opened;
    }

    /// <summary>False when the finding itself is the least important.</summary>
    private bool TryMakeRoom(Finding finding, long time)
    {
        if (_open.All.Count < MostIncidents)
        {
            return true;
        }

        var least = _open.All.FirstOrDefault(incident => incident.HasEnded)
            ?? _open.All.MinBy(incident => incident.PriorityAt(time))!;
        if (!least.HasEnded)
        {
            Displaced++;
            if (least.PriorityAt(time).CompareTo(IncidentPriority.Of(finding)) >= 0)
            {
                return false;
            }

            least.HasEnded = true;
            _endedEarly.Add(least);
        }

        _open.Remove(least);
        return true;
    }

    private Incident[] ReportChanges(HashSet<IncidentBuilder> changed)
    {
        var reports = Report(changed.Count == 0 ? [] : _endedEarly.Concat(_open.All.Where(changed.Contains)));
        _endedEarly.Clear();
        return reports;
    }

    private Incident[] Report(IEnumerable<IncidentBuilder> incidents) =>
        [.. incidents.Where(each => each.IsConfirmed).Select(each => each.ToIncident(DirectionOf(each.What)))];

    private Direction? DirectionOf(EventDescription what) => (IsOwn(what.Source), IsOwn(what.Target)) switch
    {
        (true, true) => Direction.Internal,
        (true, false) => Direction.Outgoing,
        (false, true) => Direction.Incoming,
        _ => null,
    };

    private bool IsOwn(Prefix? prefix) => prefix is { First: var address } && Networks.Contains(address);
}
