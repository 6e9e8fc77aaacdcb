using Anomaly.Detectors.Dsnsf;

namespace Anomaly.Evaluation.Experiments.Series;

/// <summary>Runs one kind of daily signature over one measure, and collects its fits and errors.</summary>
internal sealed class DailySignatureRun
{
    private readonly List<DayFit> _workdays = [];

    public DailySignatureRun(DailySignature signature, long[] times, double[] values, TimeZoneInfo zone)
    {
        var scores = new SignatureScore?[times.Length];
        for (var row = 0; row < times.Length; row++)
        {
            var before = signature.LastDay;
            scores[row] = signature.Next(times[row], values[row]);
            if (signature.LastDay is { } day && !ReferenceEquals(day, before) && IsWorkday(day.Day))
            {
                _workdays.Add(day);
            }
        }

        var days = Array.ConvertAll(times, time =>
            DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(DateTimeOffset.FromUnixTimeMilliseconds(time), zone).Date));
        var largest = days
            .Zip(scores, (day, score) => (Day: day, Product: score?.Difference.Product ?? 0))
            .AggregateBy(row => row.Day, double.Epsilon, (most, row) => Math.Max(most, row.Product))
            .ToDictionary();
        PaperErrors =
            [.. days.Zip(scores, (day, score) => IsWorkday(day) ? score?.Difference.Product / largest[day] : null)];
        CausalErrors = [.. days.Zip(scores, (day, score) => IsWorkday(day) ? score?.Error : null)];
    }

    /// <summary>The paper tests on workdays.</summary>
    public IReadOnlyList<DayFit> Workdays => _workdays;

    /// <summary>
    /// Equation 6 for each row: S × Δ divided by its maximum of the day. Null for rows that are not tested.
    /// </summary>
    public double?[] PaperErrors { get; }

    /// <summary>For each row, the error on which the detector bases its vote.</summary>
    public double?[] CausalErrors { get; }

    private static bool IsWorkday(DateOnly day) => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday);
}
