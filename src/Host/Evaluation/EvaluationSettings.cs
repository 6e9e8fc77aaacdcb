using Anomaly.Host.Experiments;
using Anomaly.Host.Settings;

namespace Anomaly.Host.Evaluation;

internal static class EvaluationSettings
{
    public static readonly Setting<IExperiment?> Paper = new(
        "paper", "NAME", $"Rerun a paper's experiment: {string.Join(", ", Papers.All.Select(each => each.Name))}.",
        null, text => Values.Named(text, Papers.All, experiment => experiment.Name));

    public static readonly Setting<bool> Together = new(
        "together", null, "Score only the chosen methods together, not each alone and all but each. Faster.",
        false, Values.Switch);

    public static readonly Setting<IReadOnlyList<ulong>?> Seeds = new(
        "seeds", "N-M,...", "The seeds of the scenario's links, such as 1-20. Default: that of --seed.",
        null, text => NumberList.Parse(text, 0, ulong.MaxValue))
    { IsList = true };

    public static readonly Setting<bool> Roc = new(
        "roc", null, "Add the ROC points of each method's votes.",
        false, Values.Switch);
}
