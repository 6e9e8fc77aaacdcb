using Anomaly.Evaluation.Experiments;
using Anomaly.Evaluation.Experiments.Admire;
using Anomaly.Evaluation.Experiments.Igte;
using Anomaly.Evaluation.Experiments.Senatus;
using Anomaly.Evaluation.Experiments.Series;

namespace Anomaly.Evaluation;

/// <summary>All experiments that <c>--paper</c> can select.</summary>
internal static class ExperimentList
{
    public static IReadOnlyList<IExperiment> All { get; } =
    [
        // On flows: entropies
        new IgteExperiment(),

        // On flows: sketches
        new AdmireExperiment(),

        // On flows: histograms
        new SenatusExperiment(),

        // On series
        new WaveletExperiment(),
        new DsnsfExperiment(),
    ];
}
