using Anomaly.Core;
using Anomaly.Evaluation;
using Anomaly.Evaluation.Experiments;
using Anomaly.Host.Settings;

namespace Anomaly.Host.Commands;

internal static class EvaluationSettings
{
    public static readonly Setting<IExperiment?> Paper = new(
        "paper", "NAME",
        $"Rerun a paper's experiment: {string.Join(", ", ExperimentList.All.Select(each => each.Name))}.",
        null, text => ValueParser.Named(text, ExperimentList.All, experiment => experiment.Name));

    public static readonly Setting<bool> Together = new(
        "together", null, "Score only the combined methods; skip the single-method and leave-one-out runs. Faster.",
        false, ValueParser.Switch);

    public static readonly Setting<IReadOnlyList<ulong>?> Seeds = new(
        "seeds", "N-M,...", "The seeds of the scenario's links, such as 1-20. Default: that of --seed.",
        null, text => NumberRangeParser.Parse(text, 0, ulong.MaxValue))
    { IsList = true };

    public static readonly Setting<bool> Roc = new(
        "roc", null, "Add the ROC points of each method's votes.",
        false, ValueParser.Switch);
}
