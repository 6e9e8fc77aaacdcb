using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>The bins of an input, each labelled from the known events, for the metrics that count bins.</summary>
public sealed class Timeline
{
    /// <summary>
    /// A longer gap is taken to lie between two recordings, or after a record with a wrong timestamp.
    /// </summary>
    private const long LongestPause = Period.Hour;

    private readonly long[] _starts;
    private readonly long _width;
    private readonly bool[] _isAnomalous;
    private readonly bool[] _isOptional;

    /// <param name="starts">The start times of the bins that hold data, ascending, in milliseconds since 1970.</param>
    public Timeline(IEnumerable<long> starts, BinWidth width, IReadOnlyList<TruthEvent> truth, bool isSeries)
    {
        _starts = [.. starts];
        _width = width.Milliseconds;
        var harmful = truth.Where(known => !known.Kind.IsHarmless())
            .ToLookup(known => IncidentMatching.MustBeFound(known, isSeries), known => (known.Start, known.End));
        _isAnomalous = Touched(harmful[true]);
        _isOptional = Touched(harmful[false]);
    }

    /// <summary>From the first bin to the last, without the pauses of over an hour.</summary>
    public TimeSpan Observed
    {
        get
        {
            var steps = _starts.Zip(_starts.Skip(1), (earlier, later) => later - earlier);
            var untilLast = steps.Sum(step => step - _width > LongestPause ? _width : step);
            return TimeSpan.FromMilliseconds(_starts.Length == 0 ? 0 : untilLast + _width);
        }
    }

    public bool HasDataDuring(TruthEvent known) => BinsOf(known.Start, known.End).Any();

    /// <summary>A bin is flagged while a warning or critical incident lasts.</summary>
    public Confusion Judge(IEnumerable<Incident> incidents)
    {
        var alarms = incidents.Where(incident => incident.Severity != Severity.Info);
        var isFlagged = Touched(alarms.Select(alarm => (alarm.Start, alarm.End)));
        return Judge(bin => isFlagged[bin]);
    }

    /// <summary>Skips bins that contain only events that need not be found.</summary>
    /// <param name="isFlagged">Takes the index of a bin.</param>
    public Confusion Judge(Func<int, bool> isFlagged) => Confusion.Sum(Enumerable.Range(0, _starts.Length)
        .Where(bin => _isAnomalous[bin] || !_isOptional[bin])
        .Select(bin => Confusion.Of(_isAnomalous[bin], isFlagged(bin))));

    private bool[] Touched(IEnumerable<(DateTimeOffset Start, DateTimeOffset End)> periods)
    {
        var isTouched = new bool[_starts.Length];
        foreach (var bin in periods.SelectMany(period => BinsOf(period.Start, period.End)))
        {
            isTouched[bin] = true;
        }

        return isTouched;
    }

    /// <summary>A period excludes its end, unless its length is zero.</summary>
    private IEnumerable<int> BinsOf(DateTimeOffset start, DateTimeOffset end)
    {
        var from = start.ToUnixTimeMilliseconds();
        var first = FirstFrom(from - _width + 1);
        return Enumerable.Range(first, FirstFrom(Math.Max(end.ToUnixTimeMilliseconds(), from + 1)) - first);
    }

    private int FirstFrom(long time)
    {
        var index = Array.BinarySearch(_starts, time);
        return index >= 0 ? index : ~index;
    }
}
