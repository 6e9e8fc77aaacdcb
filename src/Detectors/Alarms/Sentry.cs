using System.Runtime.InteropServices;
using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Incidents;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Alarms;

/// <summary>A flood as the open bin shows it.</summary>
/// <param name="Footprint">Its rates at the moment, and the amounts that no earlier sighting has counted.</param>
internal sealed record Sighting(Finding Finding, Footprint Footprint);

/// <summary>Gathers the glances of every lookout of a partition, and finds the floods in them.</summary>
internal sealed class Sentry(BinWidth width, FlowDiagnosis diagnosis)
{
    private const int MostGlimpses = 200_000;
    private const int FewFlows = 20;

    /// <summary>Among fewer, chance may have left out all the replies that would clear them.</summary>
    private const int FewThinnedFlows = 50;

    private const long YoungFor = 1000;

    /// <summary>The other direction of a long flow is exported a little earlier or later, and may clear it.</summary>
    private const long WaitForReplies = 2500;

    /// <summary>An overload drops records in runs, so a shorter moment may be whole and yet be scaled up.</summary>
    private const long ShortestScaledMoment = 3000;

    private readonly Dictionary<Prefix, Watch> _watches = [];
    private readonly HashSet<Watch> _withNews = [];
    private readonly List<Arrival> _incoming = [];
    private int _glimpses;
    private long _nextForgetting;
    private long _scaledUntil;

    public LimitTable Limits { get; set; } = new([]);

    public int CountHeld() => _watches.Values.Sum(watch => watch.Count);

    public List<Sighting> Judge(Glance glance)
    {
        _scaledUntil = glance.IsScaled ? glance.Time + ShortestScaledMoment : _scaledUntil;
        Forget(glance.Time);
        MakeRoomFor(glance.Glimpses.Length);
        foreach (var glimpse in glance.Glimpses)
        {
            if (!_watches.TryGetValue(glimpse.Watched, out var watch))
            {
                _watches[glimpse.Watched] = watch = new Watch(glimpse.Watched, glance.Time);
            }

            watch.Add(glimpse, glance.Time);
            _withNews.Add(watch);
            _glimpses++;
        }

        var sightings = new List<Sighting>();
        var link = diagnosis.SceneOf(UsualBin());
        foreach (var watch in _withNews)
        {
            if (watch.IsDue(glance.Time) && Look(watch, link, glance.Time) is { } sighting)
            {
                sightings.Add(sighting);
            }
        }

        _withNews.RemoveWhere(watch => !watch.HasNews);
        return sightings;
    }

    /// <summary>Sessions never do: the first to be exported have all just closed, and so look alike.</summary>
    private static bool SpeaksForItself(FlowSet flows) =>
        flows.Count >= FewFlows && flows.ShareWhere((in flow) => flow.Shape == Shape.Session) < FlowSet.Dominant;

    private static bool AreThinned(ReadOnlySpan<Arrival> incoming)
    {
        var records = 0.0;
        foreach (ref readonly var each in incoming)
        {
            records += each.Weight;
        }

        return records > 2 * incoming.Length;
    }

    private void Forget(long now)
    {
        if (now < _nextForgetting)
        {
            return;
        }

        (_nextForgetting, _glimpses) = (now + YoungFor, 0);
        foreach (var (target, watch) in _watches)
        {
            watch.Forget(now);
            _glimpses += watch.Count;
            if (watch.Count == 0)
            {
                _watches.Remove(target);
            }
        }
    }

    /// <summary>The quietest watches go, because refusing new records would blind us to a new flood.</summary>
    private void MakeRoomFor(int glimpses)
    {
        if (_glimpses + glimpses <= MostGlimpses)
        {
            return;
        }

        foreach (var watch in _watches.Values.OrderBy(watch => watch.HostilePackets()).ToArray())
        {
            if (_glimpses + glimpses <= MostGlimpses * 3 / 4)
            {
                return;
            }

            _glimpses -= watch.Count;
            _watches.Remove(watch.Target);
            _withNews.Remove(watch);
        }
    }

    private Sighting? Look(Watch watch, Scene link, long now)
    {
        var incoming = IncomingOf(watch);
        var limits = Limits.For(watch.Target);
        var age = now - watch.Began;
        foreach (var moment in incoming.Length > 0 ? Moment.Among(incoming, isYoung: age < YoungFor) : [])
        {
            if ((now >= _scaledUntil || moment.Length >= ShortestScaledMoment)
                && AlarmRule.IsPossible(incoming, moment, limits, link)
                && AlarmRule.Examine(SceneOf(watch, moment), watch.Target, limits, moment) is { } finding
                && (finding.Flows.Count >= FewThinnedFlows || !AreThinned(incoming)))
            {
                var isSure = age >= WaitForReplies || SpeaksForItself(finding.Flows);
                watch.NoteLook(now, isAlarmed: true, isSettled: isSure);
                return isSure ? new Sighting(WithSourcesIn(moment, finding), FootprintOf(finding, watch)) : null;
            }
        }

        watch.NoteLook(now, isAlarmed: false, isSettled: age >= YoungFor);
        return null;
    }

    private ReadOnlySpan<Arrival> IncomingOf(Watch watch)
    {
        _incoming.Clear();
        foreach (ref readonly var held in watch.Records)
        {
            if (!held.Glimpse.IsFromWatched)
            {
                _incoming.Add(Arrival.Of(held.Glimpse));
            }
        }

        return CollectionsMarshal.AsSpan(_incoming);
    }

    private BinSketch UsualBin() =>
        BinSketch.Empty with { End = width.Milliseconds, Link = new LinkLevel(default, diagnosis.UsualLink, Step: 0) };

    private Scene SceneOf(Watch watch, Moment moment) =>
        diagnosis.SceneOf(moment.AsBin(watch, width, diagnosis.UsualLink));

    /// <summary>The stretched bin has the sources that a whole bin would bring, most of which have not come.</summary>
    private Finding WithSourcesIn(Moment moment, Finding finding)
    {
        var seen = finding.Flows.Distinct((in flow) => flow.Flow.Source).Count;
        return finding with { Sources = Math.Max(seen, finding.Sources * moment.Length / width.Milliseconds) };
    }

    private Footprint FootprintOf(Finding finding, Watch watch)
    {
        var flows = finding.Flows;
        var shapes = flows.Distinct((in flow) => flow.Shape);
        var target = finding.What.Target ?? watch.Target;
        bool IsAttack(Flow flow) => target.Contains(flow.Destination) && shapes.Contains(Shapes.Of(flow));

        var fresh = watch.CountOnce(IsAttack);
        var hasPackets = flows.ShareWhere((in flow) => flow.Flow.Has(FlowTraits.HasPackets)) > 0;
        var hasBytes = flows.Tally.Bytes > 0;
        return new Footprint(
            Start: watch.EarliestStart(IsAttack),
            End: flows.Select((in flow) => flow.Flow.End).Max(),
            Flows: fresh.Flows,
            Packets: hasPackets ? fresh.Packets : null,
            Bytes: hasBytes ? fresh.Bytes : null,
            PeakPps: hasPackets ? flows.Tally.Packets / width.Seconds : null,
            PeakBps: hasBytes ? 8 * flows.Tally.Bytes / width.Seconds : null);
    }
}
