using System.Text.Json.Nodes;
using Anomaly.Core;
using Anomaly.Evaluation.Scoring;
using Anomaly.Simulation;

namespace Anomaly.Evaluation.Results;

/// <summary>Pools the scores of several inputs: counts are summed, and rates are computed from the sums.</summary>
internal static class ScoreRows
{
    public static IEnumerable<JsonObject> ByMethodSet(IEnumerable<ScoredInput> scoredInputs) =>
        scoredInputs.SelectMany(scored => scored.Scores).GroupBy(score => score.MethodSet.Name).Select(OfMethodSet);

    public static IEnumerable<JsonObject> ByCase(IEnumerable<ScoredInput> scoredInputs) => scoredInputs
        .SelectMany(scored => scored.Together.Events)
        .Where(score => score.MustBeFound)
        .GroupBy(score => CaseOf(score.Event))
        .OrderBy(scores => scores.Key, StringComparer.Ordinal)
        .Select(scores => WithEvents(new JsonObject { ["case"] = scores.Key }, [.. scores]));

    /// <summary>The ROC points. If several strengths give the same point, only the lowest is kept.</summary>
    public static IEnumerable<JsonObject> Roc(IEnumerable<ScoredInput> scoredInputs) => scoredInputs
        .SelectMany(scored => scored.Roc)
        .GroupBy(point => (point.Method, point.Strength), point => point.Bins)
        .Select(points => new RocPoint(points.Key.Method, points.Key.Strength, Confusion.Sum(points)))
        .DistinctBy(point => (point.Method, point.Bins))
        .Select(point => WithMetrics(new() { ["methods"] = point.Method, ["strength"] = point.Strength }, point.Bins));

    public static string CaseOf(TruthEvent known) => known.Case.Length > 0 ? known.Case : WireName.Of(known.Kind);

    private static JsonObject OfMethodSet(IGrouping<string, MethodSetScore> scores)
    {
        var events = scores.SelectMany(score => score.Card.Events).Where(score => score.MustBeFound);
        var row = WithEvents(new JsonObject { ["methods"] = scores.Key }, [.. events]);
        var days = scores.Sum(score => score.Observed.TotalDays);
        var falseAlarms = scores.Sum(score => score.Card.FalseAlarms.Count);
        var incidents = scores.Sum(score => score.Incidents);
        row["days"] = ResultRounding.Of(days);
        row["false_alarms"] = falseAlarms;
        row["false_a_day"] = ResultRounding.Of(falseAlarms / days);
        row["incidents"] = incidents;
        row["incidents_a_day"] = ResultRounding.Of(incidents / days);
        return WithMetrics(row, Confusion.Sum(scores.Select(score => score.Bins)));
    }

    private static JsonObject WithEvents(JsonObject row, EventScore[] events)
    {
        double[] delays = [.. events.Select(score => score.TimeToDetect?.TotalSeconds).OfType<double>().Order()];
        row["events"] = events.Length;
        row["found"] = events.Count(score => score.IsFound);
        row["named"] = events.Count(score => score.IsRightlyNamed);
        row["split"] = events.Count(score => score.IsSplit);
        row["median_delay_s"] = ResultRounding.Of(delays is [] ? null : MedianOf(delays));
        row["worst_delay_s"] = ResultRounding.Of(delays is [] ? null : delays[^1]);
        return row;
    }

    private static double MedianOf(double[] sorted) =>
        (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;

    private static JsonObject WithMetrics(JsonObject row, Confusion bins)
    {
        row["tpr"] = ResultRounding.Of(bins.TruePositiveRate);
        row["fpr"] = ResultRounding.Of(bins.FalsePositiveRate);
        row["da"] = ResultRounding.Of(bins.DetectionAccuracy);
        row["f"] = ResultRounding.Of(bins.FMeasure);
        row["ed"] = ResultRounding.Of(bins.Distance);
        row["3ded"] = ResultRounding.Of(bins.Distance3D);
        row["accuracy"] = ResultRounding.Of(bins.Accuracy);
        return row;
    }
}
