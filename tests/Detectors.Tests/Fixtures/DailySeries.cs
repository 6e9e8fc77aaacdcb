using Anomaly.Core;
using Anomaly.Detectors.Series;

namespace Anomaly.Detectors.Tests;

/// <summary>A series with a value every 5 minutes, a daily cycle and some noise. It begins on a Monday.</summary>
internal static class DailySeries
{
    public const int PerDay = 288;
    public const long Interval = 300_000;

    public static DateTimeOffset Start { get; } = new(2026, 3, 2, 0, 0, 0, TimeSpan.Zero);

    public static long TimeOf(int row) => Start.ToUnixTimeMilliseconds() + (row * Interval);

    /// <summary>From 200 at midnight to 1000 at noon.</summary>
    public static double Cycle(double row) => 600 - (400 * Math.Cos(2 * Math.PI * row / PerDay));

    public static double[] Values(int days, int seed = 1)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, days * PerDay).Select(row => Cycle(row) * (0.95 + (0.1 * random.NextDouble())))];
    }

    public static double[] Times(this double[] values, double factor, int from, int rows) =>
        [.. values.Select((value, row) => row >= from && row < from + rows ? factor * value : value)];

    public static Incident[] Detect(double[] values, params string[] methods)
    {
        long[] times = [.. values.Select((_, row) => TimeOf(row))];
        var series = new TimeSeries(times, Interval, [new SeriesColumn("bits", values)]);
        var enabled = methods.Length > 0 ? methods : Methods.Names;
        var settings = new DetectionSettings { EnabledMethods = enabled }.For(series);
        return TestPipeline.Evaluate(SeriesPoints.Of(series, values.Length).Single().ToBins(settings.Bin), settings);
    }
}
