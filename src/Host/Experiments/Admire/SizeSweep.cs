using Anomaly.Detectors.Admire;
using Anomaly.Detectors.Admire.Traces;
using Anomaly.Simulation;

namespace Anomaly.Host.Experiments;

/// <summary>ADMIRE-B on one trace at every sketch size, θ and V.</summary>
internal sealed class SizeSweep
{
    private static readonly AdmireOptions Loose = AdmireOptions.PaperLoose;

    public SizeSweep(Trace trace)
    {
        ChosenSize = TraceEntropies.SubTrafficsFor(trace);
        var scores =
            from size in Sizes
            let entropies = new TraceEntropies(trace, Loose with { SubTraffics = size })
            from theta in new[] { Loose.Theta, AdmireOptions.PaperStrict.Theta }
            let votes = entropies.Vote(AdmireVariant.B, theta)
            from least in Enumerable.Range(1, Loose.Hashes)
            select (new Setting(size, theta, least), SourceScore.Of(trace, votes.AtLeast(least)));
        Scores = scores.ToDictionary();
    }

    /// <summary>The values of N, over the paper's range.</summary>
    public static IReadOnlyList<int> Sizes { get; } = [2, 4, 8, 16, 32];

    public IReadOnlyDictionary<Setting, Confusion> Scores { get; }

    /// <summary>The N that our rule takes from the number of sources.</summary>
    public int ChosenSize { get; }

    public int BestSize => Sizes.MaxBy(size => LooseAt(size).FMeasure);

    public Confusion LooseAt(int size) => Scores[new Setting(size, Loose.Theta, Loose.Votes[(int)AdmireVariant.B])];

    internal readonly record struct Setting(int Size, double Theta, int Votes);
}
