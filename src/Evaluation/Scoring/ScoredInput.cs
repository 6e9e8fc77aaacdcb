using Anomaly.Simulation;

namespace Anomaly.Evaluation.Scoring;

/// <summary>The score of one method set on one input.</summary>
internal sealed record MethodSetScore(
    MethodSet MethodSet, Scorecard Card, int Incidents, Confusion Bins, TimeSpan Observed);

/// <summary>How a method would do if each vote of at least this strength were an alarm.</summary>
/// <param name="Strength">The vote's score divided by its threshold.</param>
internal sealed record RocPoint(string Method, double Strength, Confusion Bins);

/// <summary>One input, scored against its truth.</summary>
/// <param name="Scores">The first is the score of all methods combined.</param>
/// <param name="Unseen">The events during which the input has no data.</param>
internal sealed record ScoredInput(
    IReadOnlyList<MethodSetScore> Scores, IReadOnlyList<RocPoint> Roc, IReadOnlyList<TruthEvent> Unseen)
{
    /// <summary>The same for every input, so that the ROC points of several inputs can be summed.</summary>
    private static readonly double[] Strengths = [1, 1.1, 1.25, 1.5, 2, 3, 5, 10, 30, 100];

    /// <summary>Null unless the input was simulated.</summary>
    public LinkOptions? Link { get; init; }

    public Scorecard Together => Scores[0].Card;

    public static ScoredInput Of(EvaluationResult evaluation, IReadOnlyList<TruthEvent> truth)
    {
        var bins = evaluation.Bins;
        var timeline = new Timeline(bins.Select(bin => bin.Start), evaluation.Settings.Bin, truth, evaluation.IsSeries);
        var scores = evaluation.SetResults.Select(setResult => new MethodSetScore(
            setResult.MethodSet,
            Scorecard.Of(setResult.Incidents, truth, evaluation.IsSeries),
            setResult.Incidents.Count,
            timeline.Judge(setResult.Incidents),
            timeline.Observed));
        var roc = evaluation.Settings.EnabledMethods.SelectMany((method, methodIndex) => Strengths.Select(least =>
            new RocPoint(method, least, timeline.Judge(bin => bins[bin].Strengths[methodIndex] >= least))));
        return new ScoredInput([.. scores], [.. roc], [.. truth.Where(known => !timeline.HasDataDuring(known))]);
    }
}
