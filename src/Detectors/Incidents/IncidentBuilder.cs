using System.Globalization;
using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Diagnosis.Deviations;
using Anomaly.Detectors.Diagnosis.Scans;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Incidents;

/// <summary>Builds one incident from the findings about an event, bin by bin.</summary>
internal sealed class IncidentBuilder(string partition, EventDescription what, BinWidth width)
{
    private const int MostTimelinePoints = 360;

    private readonly Dictionary<string, Vote> _votes = [];
    private readonly SortedList<long, RatePoint> _timeline = [];
    private IncidentTotals _totals = new();
    private string? _id;
    private Volume? _baselineRates;
    private double _strongestPackets = -1;
    private double _flows;
    private int _bins;
    private long _lastClosedEnd;
    private long? _detected;
    private Severity _severity;
    private IncidentProfile? _profile;
    private bool _isTrusted = true;

    /// <summary>What was reported before a restart, until there is a new finding.</summary>
    private Incident? _resumed;

    /// <summary>The description from the strongest bin, with a target that covers the targets of all bins.</summary>
    public EventDescription What { get; private set; } = what;

    public EventTrafficTotals Totals => _totals.Whole;

    public AttackVectorTracker Vectors { get; } = new();

    /// <summary>Null once any finding was certain.</summary>
    public string? Doubt { get; private set; }

    /// <summary>The most sources that any one bin had.</summary>
    public double Sources { get; private set; }

    /// <summary>The largest deviation, for an event in a time series.</summary>
    public SeriesDeviation? Deviation { get; private set; }

    /// <summary>The end of the latest bin or window with a finding.</summary>
    public long LastSeen { get; private set; }

    public bool IsConfirmed => _detected is not null;

    public bool HasEnded { get; set; }

    /// <summary>The flows in an average bin, as a share of the baseline.</summary>
    public double? ShareOfBaselineFlows => _flows / Math.Max(1, _bins) / width.Seconds / _baselineRates?.Flows;

    public double? UsualBps => Totals.Bytes is null ? null : 8 * _baselineRates?.Bytes;

    public static IncidentBuilder Resuming(Incident incident, BinWidth width)
    {
        var builder = new IncidentBuilder(incident.Partition, EventDescription.Of(incident), width)
        {
            _id = incident.Id,
            _totals = IncidentTotals.Resuming(EventTrafficTotals.Of(incident)),
            _detected = incident.Detected.ToUnixTimeMilliseconds(),
            _severity = incident.Severity,
            _profile = incident.Profile,
            _isTrusted = incident.IsVouched,
            _resumed = incident,
            Doubt = incident.Doubt,
            LastSeen = incident.End.ToUnixTimeMilliseconds(),
            HasEnded = incident.State == IncidentState.Ended,
        };
        foreach (var point in incident.Profile?.Timeline ?? [])
        {
            builder._timeline[point.Time] = point;
        }

        builder.KeepStrongest(incident.Votes);
        builder.Vectors.Resume(incident.Vectors ?? []);
        return builder;
    }

    /// <summary>Clamped, because the last bin of the year 9999 ends after the largest valid time.</summary>
    public static DateTimeOffset TimeOf(long time) =>
        DateTimeOffset.FromUnixTimeMilliseconds(Math.Min(time, DateTimeOffset.MaxValue.ToUnixTimeMilliseconds()));

    public static long? Round(double? value) => value is null ? null : (long)Math.Round(value.Value);

    public IncidentPriority PriorityAt(long time) =>
        new(_severity, !What.Kind.IsScan(), IsCurrent: LastSeen >= time, _strongestPackets);

    public void AddClosed(Finding finding, long binStart, long binEnd)
    {
        var totals = finding.Totals;
        _flows += totals.Flows;
        _bins += binEnd != _lastClosedEnd ? 1 : 0;
        _lastClosedEnd = binEnd;
        AddTimelinePoint(binStart, totals);
        _totals.AddClosed(
            _id is null && finding.Earlier is var (since, volume) ? totals.AddEarlier(since, volume) : totals);

        // A finding that is too weak to open an incident does not change the description of one either.
        var describes = finding.Strength >= Strength.Clear || !(_detected < binEnd) || _resumed is not null;
        _detected ??= _bins >= finding.BinsToConfirm ? binEnd : null;
        Vectors.Add(
            finding.Vectors.Where(vector => describes || Vectors.Includes(vector.Name)),
            (sum, vector) => sum.AddClosed(vector.Totals));
        Update(finding, binEnd, describes ? finding.Flows.Tally.Packets : null);
    }

    /// <param name="finding">Has the current rates, and only the amounts that no earlier finding has counted.</param>
    public void AddOpen(Finding finding, long now)
    {
        var (totals, evidence) = (finding.Totals, finding.Flows.Tally);
        AddTimelinePoint(width.StartOf(width.BinOf(totals.End)), totals);
        _totals.AddOpen(totals, evidence);
        Vectors.Add(finding.Vectors, (sum, vector) => sum.AddOpen(
            vector.Totals, finding.Flows.WithClass(vector.Class).Tally));
        _detected ??= now;
        HasEnded = false;
        Update(finding, totals.End, (totals.PeakPps ?? evidence.Packets) * width.Seconds);
    }

    public Incident ToIncident(Direction? direction)
    {
        var state = HasEnded ? IncidentState.Ended : IncidentState.Active;
        if (_resumed is not null)
        {
            return _resumed with { State = state };
        }

        var (totals, vectors) = (Totals, What.Kind.IsFlood() ? Vectors.ToVectors() : null);
        return new Incident
        {
            Id = _id ?? "",
            State = state,
            Start = TimeOf(totals.Start),
            End = TimeOf(totals.End),
            Detected = TimeOf(_detected ?? LastSeen),
            Partition = partition,
            Severity = _severity,
            Kind = What.Kind,
            Vector = What.Vector,
            Vectors = vectors,
            Source = What.Source,
            Target = What.Target,
            Direction = direction,
            Protocol = What.Protocol,
            SourcePort = What.SourcePort,
            TargetPort = What.TargetPort,
            Flows = Round(totals.Flows) ?? 0,
            Packets = Round(totals.Packets),
            Bytes = Round(totals.Bytes),
            PeakBps = Round(totals.PeakBps),
            PeakPps = Round(totals.PeakPps),
            UsualBps = Round(UsualBps),
            Votes = [.. Methods.Names.Where(_votes.ContainsKey).Select(method => Rounded(_votes[method]))],
            Doubt = Doubt,
            Summary = IncidentSummaryText.Of(this, vectors ?? []),
            Profile = _profile is null ? null : _profile with { Timeline = [.. _timeline.Values] },
            IsVouched = _isTrusted,
        };
    }

    private static string IdOf(string partition, EventDescription what, long start)
    {
        var hash = (ulong)start;
        var port = what is { Kind: IncidentKind.NetworkScan, Source: null }
            ? $" {what.Protocol} {what.TargetPort}"
            : "";
        foreach (var character in $"{partition} {what.Kind} {what.Source} {what.Target}{port}")
        {
            hash = StableHash.Combine(hash, character);
        }

        return (hash >> 16).ToString("x12", CultureInfo.InvariantCulture);
    }

    /// <summary>An exceeded limit ranks above any score.</summary>
    private static (bool, double) RankOf(Vote vote) => (vote.Evidence.Count > 0, vote.Score / vote.Threshold);

    private static Vote Rounded(Vote vote) =>
        vote with { Score = Math.Round(vote.Score, 2), Threshold = Math.Round(vote.Threshold, 2) };

    private void AddTimelinePoint(long binStart, EventTrafficTotals totals)
    {
        _timeline[binStart] = new RatePoint(binStart, Math.Round(totals.PeakBps ?? 0), Math.Round(totals.PeakPps ?? 0));
        if (_timeline.Count > MostTimelinePoints)
        {
            _timeline.RemoveAt(0);
        }
    }

    /// <param name="packets">Packets per bin; null if the finding is too weak to describe the event.</param>
    private void Update(Finding finding, long time, double? packets)
    {
        if (_id is null || _resumed is not null)
        {
            _baselineRates = finding.UsualRates;
        }

        Doubt = _id is null || (Doubt is not null && packets is not null) ? finding.Doubt : Doubt;
        _id ??= IdOf(partition, What, Totals.Start);
        _resumed = null;
        LastSeen = Math.Max(LastSeen, time);
        _severity = finding.Severity > _severity && Doubt is null ? finding.Severity : _severity;
        _severity = _severity == Severity.Info && Doubt is not null ? Severity.Warning : _severity;
        _isTrusted &= finding.IsTrusted();
        Sources = Math.Max(Sources, finding.Sources);
        Deviation = Deviation?.Size >= finding.Deviation?.Size ? Deviation : finding.Deviation;
        KeepStrongest(finding.Votes);
        if (packets is { } strength)
        {
            UpdateDescription(finding, strength);
        }
    }

    private void KeepStrongest(IEnumerable<Vote> votes)
    {
        foreach (var vote in votes)
        {
            if (!_votes.TryGetValue(vote.Method, out var best) || RankOf(vote).CompareTo(RankOf(best)) > 0)
            {
                _votes[vote.Method] = vote;
            }
        }
    }

    private void UpdateDescription(Finding finding, double packets)
    {
        var target = finding.What.Target is { } next ? What.Target?.Cover(next) : null;
        if (target != What.Target && target == finding.What.Target && !What.Kind.IsScan())
        {
            _baselineRates = finding.UsualRates;
        }

        if (packets > _strongestPackets)
        {
            _strongestPackets = packets;
            _profile = finding.Flows.Count > 0 ? IncidentProfileBuilder.Of(finding.Flows) : null;
            What = finding.What;
        }

        var isScattered = What.Kind.IsScan() && What.Source is not null && !ScanRule.IsCompact(target);
        What = What with { Target = isScattered ? null : target };
    }
}
