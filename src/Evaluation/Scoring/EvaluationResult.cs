using Anomaly.Core;
using Anomaly.Detectors;

namespace Anomaly.Evaluation.Scoring;

/// <param name="Strengths">For each enabled method, its highest ratio of score to threshold; 0 without a vote.</param>
internal sealed record EvaluatedBin(long Start, double[] Strengths);

/// <param name="Incidents">In their final state, sorted by start.</param>
internal sealed record MethodSetResult(MethodSet MethodSet, IReadOnlyList<Incident> Incidents);

/// <summary>The bins and incidents that result from evaluating one input.</summary>
/// <param name="SetResults">The first is the result of all methods combined.</param>
internal sealed record EvaluationResult(
    DetectionSettings Settings, IReadOnlyList<EvaluatedBin> Bins, IReadOnlyList<MethodSetResult> SetResults)
{
    public bool IsSeries => Settings.SeriesColumns is not null;
}
