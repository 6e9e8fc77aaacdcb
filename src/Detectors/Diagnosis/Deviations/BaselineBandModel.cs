using Anomaly.Detectors.Statistics;
using MathNet.Numerics.Statistics;

namespace Anomaly.Detectors.Diagnosis.Deviations;

/// <summary>The normal range of a series at one time of day.</summary>
/// <param name="Peak">The highest level of a usual day.</param>
/// <param name="Busy">The level of a usual day's busy hours.</param>
/// <param name="HasDailyCycle">
/// False when no earlier day of the same type is known, and the band is of all times.
/// </param>
internal sealed record BaselineBand(double Low, double High, double Peak, double Busy, bool HasDailyCycle);

/// <summary>Keeps two weeks of a series by local day and hour, and computes its <see cref="BaselineBand"/>.</summary>
/// <remarks>
/// For each earlier day of the same type, it takes the 10th and 90th percentiles of the same hour and the two hours
/// next to it. The band is the median of these over the days.
/// </remarks>
internal sealed class BaselineBandModel
{
    private const int DaysKept = 14;
    private const int HoursPerDay = 24;
    private const int MostValuesPerHour = 240;
    private const int FewestValues = 12;
    private const double Tail = 0.1;

    private readonly List<(DateOnly Day, List<double>[] Hours)> _days = [];
    private (DateOnly Day, int Hour) _bandTime;
    private BaselineBand? _band;

    public void Learn(LocalTime time, double value)
    {
        // Leading zeros are skipped: they come from a counter that was not yet connected.
        if (_days.Count == 0 && value == 0)
        {
            return;
        }

        if (_days.Count == 0 || _days[^1].Day < time.Day)
        {
            _days.Add((time.Day, [.. Enumerable.Range(0, HoursPerDay).Select(_ => new List<double>())]));
            _days.RemoveRange(0, Math.Max(0, _days.Count - DaysKept - 1));
        }

        if (_days[^1].Hours[time.TimeOfDay.Hours] is { Count: < MostValuesPerHour } hour)
        {
            hour.Add(value);
        }
    }

    /// <summary>Null until there are 12 values.</summary>
    public BaselineBand? At(LocalTime time)
    {
        if (_band is null || _bandTime != (time.Day, time.TimeOfDay.Hours))
        {
            _bandTime = (time.Day, time.TimeOfDay.Hours);
            _band = Compute(time.Day, time.TimeOfDay.Hours);
        }

        return _band;
    }

    private BaselineBand? Compute(DateOnly today, int hour)
    {
        var wholeDays = _days.ConvertAll(day => day.Hours.SelectMany(values => values).ToArray());
        if (wholeDays.Sum(values => values.Length) < FewestValues)
        {
            return null;
        }

        var sameHours = _days
            .Where(day => day.Day < today && LocalTime.AreAlike(day.Day, today))
            .Select(day => Around(day.Hours, hour))
            .Where(values => values.Length > 0)
            .ToList();
        var basis = sameHours.Count > 0 ? sameHours : [[.. wholeDays.SelectMany(values => values)]];

        // A median over days, so that the surges of a few days do not widen the band.
        static double Level(IEnumerable<double[]> days, double quantile) =>
            RobustStats.MedianOf(days.Select(values => ArrayStatistics.QuantileInplace(values, quantile)));
        return new BaselineBand(
            Low: Level(basis, Tail),
            High: Level(basis, 1 - Tail),
            Peak: Level(wholeDays, 0.99),
            Busy: Level(wholeDays, 0.8),
            HasDailyCycle: sameHours.Count > 0);
    }

    private static double[] Around(List<double>[] hours, int hour) =>
        [.. hours[Math.Max(0, hour - 1)..Math.Min(HoursPerDay, hour + 2)].SelectMany(values => values)];
}
