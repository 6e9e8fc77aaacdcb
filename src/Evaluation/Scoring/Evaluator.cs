using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.Replay;
using Anomaly.Detectors.Voting;

namespace Anomaly.Evaluation.Scoring;

/// <summary>
/// Evaluates one input with several method sets in one pass. Each set gets the same incidents as a separate run with
/// only its methods.
/// </summary>
internal sealed class Evaluator
{
    private readonly DetectionSettings _settings;
    private readonly IReadOnlyList<MethodSet> _methodSets;
    private readonly List<EvaluatedBin> _evaluatedBins = [];

    /// <param name="compares">Whether to also evaluate each method alone, and all methods but one.</param>
    public Evaluator(DetectionSettings settings, bool compares)
    {
        _settings = settings;
        _methodSets = compares
            ? MethodSet.Comparing(settings.EnabledMethods)
            : [MethodSet.Together(settings.EnabledMethods)];
        Partition = new SingleThreadPartition(
            SingleThreadPartition.WholeInput, settings, _methodSets.Select(methodSet => methodSet.Methods))
        {
            Evaluated = (bin, suspects) =>
                _evaluatedBins.Add(new EvaluatedBin(bin.Start, Array.ConvertAll(suspects, StrengthOf))),
        };
    }

    public SingleThreadPartition Partition { get; }

    /// <param name="incidents">The incidents of each method set.</param>
    public EvaluationResult ResultOf(Incident[][] incidents) => new(
        _settings,
        _evaluatedBins,
        [.. _methodSets.Zip(incidents, (methodSet, found) => new MethodSetResult(methodSet, found))]);

    private static double StrengthOf(IReadOnlyList<Suspect> suspects) => suspects
        .Select(suspect => suspect.Vote)
        .Select(vote => vote.Score > vote.Threshold ? vote.Score / vote.Threshold : 1)
        .DefaultIfEmpty(0)
        .Max();
}
