namespace Anomaly.Host.Collecting;

/// <summary>A current problem with the flow input.</summary>
/// <param name="Kind">With <paramref name="Subject"/>, identifies the problem while its numbers change.</param>
/// <param name="Sentence">What is wrong, and what to do about it.</param>
internal sealed record CollectorProblem(string Kind, string Subject, string Sentence);
