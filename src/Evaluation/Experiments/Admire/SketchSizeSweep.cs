using Anomaly.Detectors.Admire;
using Anomaly.Detectors.Admire.Traces;
using Anomaly.Simulation;

namespace Anomaly.Evaluation.Experiments.Admire;

/// <summary>Scores ADMIRE-B on one trace at every sketch size, θ and V.</summary>
internal sealed class SketchSizeSweep
{
    private static readonly AdmireOptions Loose = AdmireOptions.PaperLoose;

    public SketchSizeSweep(Trace trace)
    {
        ChosenSize = TraceEntropies.SubTrafficsFor(trace);
        var scores =
            from size in Sizes
            let entropies = new TraceEntropies(trace, Loose with { SubTraffics = size })
            from theta in new[] { Loose.Theta, AdmireOptions.PaperStrict.Theta }
            let votes = entropies.Vote(AdmireVariant.B, theta)
            from least in Enumerable.Range(1, Loose.Hashes)
            select (new SweepPoint(size, theta, least), AttackerDetectionScore.Of(trace, votes.AtLeast(least)));
        Scores = scores.ToDictionary();
    }

    /// <summary>The values of N, over the paper's range.</summary>
    public static IReadOnlyList<int> Sizes { get; } = [2, 4, 8, 16, 32];

    public IReadOnlyDictionary<SweepPoint, Confusion> Scores { get; }

    /// <summary>The N that our rule derives from the number of sources.</summary>
    public int ChosenSize { get; }

    public int BestSize => Sizes.MaxBy(size => LooseAt(size).FMeasure);

    public Confusion LooseAt(int size) => Scores[new SweepPoint(size, Loose.Theta, Loose.Votes[(int)AdmireVariant.B])];

    internal readonly record struct SweepPoint(int Size, double Theta, int Votes);
}
