using System.Globalization;
using Anomaly.Detectors.Admire;
using Anomaly.Detectors.Admire.Labels;
using Anomaly.Detectors.Admire.Traces;
using Anomaly.Ingest;
using Anomaly.Simulation;
using MathNet.Numerics.Statistics;

namespace Anomaly.Evaluation.Experiments.Admire;

/// <summary>Reproduces the paper's tables 5 and 6, its tuned week, and its search for the best sketch size.</summary>
internal sealed class AdmireExperiment : IExperiment
{
    private static readonly (string Name, Func<Confusion, double> Of)[] Metrics =
    [
        ("TPR", score => score.TruePositiveRate),
        ("FPR", score => score.FalsePositiveRate),
        ("DA", score => score.DetectionAccuracy),
        ("F", score => score.FMeasure),
        ("ED", score => score.Distance),
        ("3DED", score => score.Distance3D),
    ];

    public string Name => "admire";

    public string Paper => "Kanda, Fontugne, Fukuda and Sugawara, "
        + "\"ADMIRE: Anomaly Detection Method Using Entropy-based PCA with Three-step Sketches\"";

    public Reproduction Run(ExperimentContext context)
    {
        TraceResult[] traces =
            [.. ExperimentInputTraces.Of(context).Select(trace => Evaluate(trace, context.Cancellation))];
        var everyone = Confusion.Sum(traces.Select(trace => trace.Everyone));
        var aboveFloor = everyone.Flagged;
        if (aboveFloor == 0)
        {
            var floor = AdmireOptions.PaperLoose.PacketFloor;
            throw new InputException($"the experiment needs sources with over {floor} observed packets in 15 minutes");
        }

        var comparedMethods = AdmireComparedMethods.All.SelectMany((compared, index) => FiguresOf(
            compared.Name, compared.Published, Confusion.Sum(traces.Select(trace => trace.Scores[index]))));
        var planted = (double)traces.Sum(trace => trace.PlantedAndLabelled) / traces.Sum(trace => trace.Planted);
        Figure[] figures =
        [
            .. comparedMethods,
            new("every source above the floor: DA", null, everyone.DetectionAccuracy),
            new("every source above the floor: F", null, everyone.FMeasure),
            .. FiguresOf("B, tuned", [0.691, 0.0061, 0.31], Tuned(traces)),
            .. SizeFigures(traces),
            new("simulated attackers that are labelled so", null, planted),
        ];
        var origin = context.Inputs is null ? $"{context.LinkName}s" : "the input";
        var data = $"{traces.Length} × 15 minutes of {origin}: {everyone.Total} sources, "
            + $"{aboveFloor} above the packet floor, {everyone.TruePositives} of them attackers by the heuristics";
        return new Reproduction(data, figures);
    }

    private static TraceResult Evaluate(SubstituteTrace substitute, CancellationToken cancellation)
    {
        var (trace, planted) = substitute;
        var entropies = new TraceEntropies(trace, AdmireOptions.PaperLoose);
        var scores = new List<Confusion>();
        foreach (var compared in AdmireComparedMethods.All)
        {
            cancellation.ThrowIfCancellationRequested();
            scores.Add(AttackerDetectionScore.Of(trace, compared.Detect(trace, entropies)));
        }

        var labelled = planted.Count(source => trace.Labels.GetValueOrDefault(source)?.Category == HostCategory.Attack);
        var everyone = AttackerDetectionScore.Of(trace, trace.Labels.Keys);
        return new TraceResult(scores, everyone, new SketchSizeSweep(trace), planted.Count, labelled);
    }

    private static IEnumerable<Figure> FiguresOf(string name, double[] published, Confusion ours) =>
        Metrics.Zip(published, (metric, figure) =>
            new Figure($"{name}: {metric.Name}", figure.ToString(CultureInfo.InvariantCulture), metric.Of(ours)));

    /// <summary>
    /// The score of the setting with the best F. As in the paper, tuning and scoring use the same data.
    /// </summary>
    private static Confusion Tuned(TraceResult[] traces) => traces[0].Sweep.Scores.Keys
        .Select(setting => Confusion.Sum(traces.Select(trace => trace.Sweep.Scores[setting])))
        .MaxBy(score => score.FMeasure);

    private static IEnumerable<Figure> SizeFigures(TraceResult[] traces)
    {
        double F(Func<SketchSizeSweep, int> size) =>
            Confusion.Sum(traces.Select(trace => trace.Sweep.LooseAt(size(trace.Sweep)))).FMeasure;

        foreach (var size in SketchSizeSweep.Sizes)
        {
            yield return new Figure($"B, θ = 1, N = {size}: F", null, F(_ => size));
        }

        yield return new Figure("B, θ = 1, N from the sources: F", null, F(sweep => sweep.ChosenSize));
        var sources = traces.Select(trace => (double)trace.Everyone.Flagged);
        var bestSizes = traces.Select(trace => Math.Log2(trace.Sweep.BestSize));
        var correlation = Correlation.Pearson(sources, bestSizes);
        yield return new Figure("correlation of best size and sources", "0.57", correlation);
    }

    /// <param name="Scores">One score for each of <see cref="AdmireComparedMethods.All"/>.</param>
    /// <param name="Everyone">
    /// The score of reporting every source above the packet floor. A method must beat it.
    /// </param>
    private sealed record TraceResult(
        IReadOnlyList<Confusion> Scores,
        Confusion Everyone,
        SketchSizeSweep Sweep,
        int Planted,
        int PlantedAndLabelled);
}
