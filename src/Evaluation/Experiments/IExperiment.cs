namespace Anomaly.Evaluation.Experiments;

/// <summary>One figure of an experiment: the paper's value and ours.</summary>
/// <param name="Published">As the paper gives it; null where it gives none.</param>
internal sealed record Figure(string Name, string? Published, double Ours);

/// <param name="Data">One sentence that describes the data used in place of the paper's traces.</param>
internal sealed record Reproduction(string Data, IReadOnlyList<Figure> Figures);

/// <summary>Reproduces a paper's experiment, with its parameters and the methods that it compares with.</summary>
internal interface IExperiment
{
    /// <summary>The value of <c>--paper</c>.</summary>
    string Name { get; }

    /// <summary>The authors and the title.</summary>
    string Paper { get; }

    Reproduction Run(ExperimentContext context);
}
