using Anomaly.Detectors.Statistics;

using MathNet.Numerics;

namespace Anomaly.Detectors.Dsnsf;

/// <summary>
/// Measures by how many slots per day the daily cycle drifts against the clock. This happens when timestamps were
/// computed from a nominal polling interval that the poller did not keep.
/// </summary>
internal static class CycleDrift
{
    private const int DaysPerWeek = 7;
    private const int ComparedDays = 5;
    private const int MinComparedDays = 2;
    private const double MaxDailyShare = 1.0 / 24;

    /// <summary>A shift is accepted when it cuts the distance between two days to less than this share.</summary>
    private const double ClearGain = 0.7;

    /// <summary>Positive when the cycle comes earlier each day; zero unless most days show it clearly.</summary>
    public static double Of(DailySeriesHistory past)
    {
        // Days a week apart are more alike than neighbours, and show seven times the shift.
        foreach (var daysApart in (ReadOnlySpan<int>)[DaysPerWeek, 1])
        {
            var later = past.Dates.Where(day => past.Has(day.AddDays(-daysApart))).TakeLast(ComparedDays).ToArray();
            if (later.Length >= MinComparedDays)
            {
                return RobustStats.MedianOf(later.Select(day => (double)BestShift(past, day, daysApart))) / daysApart;
            }
        }

        return 0;
    }

    private static int BestShift(DailySeriesHistory past, DateOnly day, int daysApart)
    {
        var values = past.Shifted(day, 0);
        var most = (int)(MaxDailyShare * daysApart * values.Length);
        double DistanceAt(int shift) => Distance.Manhattan(values, past.Shifted(day.AddDays(-daysApart), shift));

        var best = Enumerable.Range(-most, (2 * most) + 1).MinBy(DistanceAt);
        return DistanceAt(best) < ClearGain * DistanceAt(0) ? best : 0;
    }
}
