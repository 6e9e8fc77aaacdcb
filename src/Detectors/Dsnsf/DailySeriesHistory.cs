using Anomaly.Detectors.Snapshots;

namespace Anomaly.Detectors.Dsnsf;

/// <summary>The latest whole days of one measure, without gaps.</summary>
internal sealed class DailySeriesHistory(int daysKept) : IPersistent
{
    private const double MinCoverage = 0.75;

    private readonly SortedList<DateOnly, double[]> _days = [];

    /// <summary>Oldest first.</summary>
    public IEnumerable<DateOnly> Dates => _days.Keys;

    public bool Has(DateOnly day) => _days.ContainsKey(day);

    /// <summary>Stores a day, unless more than 25% of its values are missing.</summary>
    public void Add(DateOnly day, double[] values)
    {
        while (_days.Count > 0 && day.DayNumber - _days.GetKeyAtIndex(0).DayNumber >= daysKept)
        {
            _days.RemoveAt(0);
        }

        if (values.Count(double.IsFinite) >= MinCoverage * values.Length)
        {
            _days[day] = WithoutGaps(values);
        }
    }

    /// <summary>
    /// One day of values, starting the given number of slots after the day's midnight. If a neighbouring day is
    /// missing, the day's own values are used in its place.
    /// </summary>
    public double[] Shifted(DateOnly day, int slots)
    {
        var own = _days[day];
        var wholeDays = (int)Math.Floor((double)slots / own.Length);
        var split = slots - (wholeDays * own.Length);
        var first = _days.GetValueOrDefault(day.AddDays(wholeDays), own);
        var second = _days.GetValueOrDefault(day.AddDays(wholeDays + 1), own);
        return [.. first.AsSpan(split), .. second.AsSpan(0, split)];
    }

    public void Persist(IArchive archive) => archive.KeepAll("days", _days);

    /// <summary>
    /// Fills each gap with the previous value. A gap at the start of the day gets the first known value.
    /// </summary>
    private static double[] WithoutGaps(double[] values)
    {
        var latest = Array.Find(values, double.IsFinite);
        return Array.ConvertAll(values, value => double.IsFinite(value) ? latest = value : latest);
    }
}
