using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Statistics;
using MathNet.Numerics;

namespace Anomaly.Detectors.Dsnsf;

/// <summary>Chooses the earlier days that a day's signature is made of.</summary>
internal sealed class ReferenceDaySelector(DsnsfOptions options) : IPersistent
{
    private const int DaysPerWeek = 7;
    private const int MinWeeks = 2;
    private const int RecentDays = 3;
    private const double ChangeFactor = 2;

    private readonly DailySeriesHistory _past = new(options.Weeks * DaysPerWeek);

    public void Add(DateOnly day, double[] values) => _past.Add(day, values);

    /// <summary>
    /// The same weekday of earlier weeks. With fewer than two of those, the latest days of the same type (workday or
    /// weekend).
    /// </summary>
    public double[][] BasisFor(DateOnly day)
    {
        var drift = options.FollowsChanges ? CycleDrift.Of(_past) : 0;
        double[] Aligned(DateOnly past) =>
            _past.Shifted(past, (int)Math.Round(drift * (day.DayNumber - past.DayNumber)));

        var sameWeekday = WeeksBefore(day);
        DateOnly[] sameType = [.. _past.Dates.Where(other => LocalTime.AreAlike(other, day)).TakeLast(RecentDays)];
        var isOutdated =
            sameWeekday.Length < MinWeeks || (options.FollowsChanges && HasPatternChanged(sameType, Aligned));
        return Array.ConvertAll(isOutdated ? sameType : sameWeekday, Aligned);
    }

    public void Persist(IArchive archive) => _past.Persist(archive);

    /// <summary>Whether the latest days agree with each other far better than with their own earlier weeks.</summary>
    private bool HasPatternChanged(DateOnly[] recent, Func<DateOnly, double[]> valuesOf)
    {
        double Between(DateOnly one, DateOnly other) => Distance.Manhattan(valuesOf(one), valuesOf(other));

        var amongRecent = recent.Zip(recent.Skip(1), Between).Min();
        var toWeeks = recent.SelectMany(day => WeeksBefore(day).Select(earlier => Between(day, earlier)));
        return RobustStats.MedianOf(toWeeks) > ChangeFactor * amongRecent;
    }

    private DateOnly[] WeeksBefore(DateOnly day) =>
        [.. _past.Dates.Where(other => other < day && other.DayOfWeek == day.DayOfWeek)];
}
