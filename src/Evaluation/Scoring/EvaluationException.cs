namespace Anomaly.Evaluation.Scoring;

/// <summary>The scenario or the experiment cannot be run with the given options or input.</summary>
internal sealed class EvaluationException(string message) : Exception(message);
