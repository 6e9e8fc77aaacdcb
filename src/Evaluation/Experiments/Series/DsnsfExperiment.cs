using System.Globalization;
using Anomaly.Core;
using Anomaly.Detectors.Dsnsf;
using Anomaly.Ingest;

namespace Anomaly.Evaluation.Experiments.Series;

/// <summary>How well the signatures fit each workday, and how many flooded bins the adaptive DTW flags.</summary>
internal sealed class DsnsfExperiment : IExperiment
{
    private static readonly double Phi = new DsnsfOptions().Phi;

    public string Name => "dsnsf";

    public string Paper => "Fernandes, Carvalho, Rodrigues and Proença, \"Network anomaly detection using IP flows "
        + "with Principal Component Analysis and Ant Colony Optimization\"";

    public Reproduction Run(ExperimentContext context)
    {
        var (series, description) = ExperimentInputSeries.Of(context, TimeSpan.FromDays(28), new BinWidth(300_000));
        var width = new BinWidth(Math.Max(1, series.Interval));
        var zone = context.Reading.TimeZone;
        var (dayRows, hourRows) = (width.BinsIn(TimeSpan.FromDays(1)), width.BinsIn(TimeSpan.FromHours(1)));
        var summary = new List<Figure>();
        var daily = new List<Figure>();
        foreach (var method in new[] { SignatureMethod.Pcads, SignatureMethod.Acods })
        {
            foreach (var column in series.Columns)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                var (times, values) = ExperimentInputSeries.Measured(series, column);
                DailySignatureRun Run(DsnsfOptions options, double[] traffic) =>
                    new(new DailySignature(method, options, width, zone), times, traffic, zone);

                var days = Run(new DsnsfOptions(), values).Workdays;
                if (days.Count == 0)
                {
                    throw new InputException($"the experiment needs several complete workdays of {column.Name}");
                }

                var name = $"{method.Name}, {column.Name}";
                var surges = FloodedSeries.AddedTo(values, firstRow: dayRows, dayRows, hourRows, context.Seed);
                var flooded = surges.IsFlooded();
                summary.AddRange(FitOf($"{name}, as published", column.Name, Run(DsnsfOptions.Paper, values).Workdays));
                var published = RatesOf(Run(DsnsfOptions.Paper, surges.Values).PaperErrors, flooded);
                summary.AddRange(DetectionOf($"{name}, as published", method, published));
                summary.AddRange(FitOf($"{name}, our defaults", column.Name, days));
                var ours = RatesOf(Run(new DsnsfOptions(), surges.Values).CausalErrors, flooded);
                summary.AddRange(DetectionOf($"{name}, our defaults", method, ours));
                daily.AddRange(days.SelectMany(day => FitOf(name, day)));
            }
        }

        return new Reproduction($"{description}, with a flood of an hour added each day", [.. summary, .. daily]);
    }

    private static Figure[] FitOf(string name, string measure, IReadOnlyList<DayFit> days)
    {
        double Median(Func<DayFit, double> of) => days.Select(of).Order().ElementAt(days.Count / 2);
        var closeDays = days.Count(day => day.Correlation >= 0.9);
        var published = measure is "packets" or "flows" ? "about 0.7" : "0.8 to 1";
        return
        [
            new($"{name}: correlation on workdays, median", published, Median(day => day.Correlation)),
            new($"{name}: workdays at 0.9 or better, %", null, 100.0 * closeDays / days.Count),
            new($"{name}: NMSE on workdays, median", "near 0", Median(day => day.Nmse)),
        ];
    }

    private static Figure[] FitOf(string name, DayFit day)
    {
        var date = day.Day.ToString("O", CultureInfo.InvariantCulture);
        return
        [
            new($"{name}, {date}: correlation", null, day.Correlation),
            new($"{name}, {date}: NMSE", null, day.Nmse),
        ];
    }

    private static Figure[] DetectionOf(string name, SignatureMethod method, DetectionRates rates) =>
    [
        new($"{name}: true positives, %", "92", rates.True),
        new($"{name}: false positives, %", method == SignatureMethod.Pcads ? "21" : "24", rates.False),
        new($"{name}: accuracy, %", "96", rates.Accuracy),
    ];

    private static DetectionRates RatesOf(double?[] errors, bool[] flooded)
    {
        var bins = errors.Zip(flooded)
            .Where(bin => bin.First is not null)
            .ToLookup(bin => bin.Second, bin => bin.First > Phi);
        double Flagged(bool isFlooded) => bins[isFlooded].Count(flag => flag);
        var (positives, negatives) = (bins[true].Count(), bins[false].Count());
        var accuracy = (Flagged(true) + negatives - Flagged(false)) / (positives + negatives);
        return new DetectionRates(100 * Flagged(true) / positives, 100 * Flagged(false) / negatives, 100 * accuracy);
    }

    private readonly record struct DetectionRates(double True, double False, double Accuracy);
}
