using Anomaly.Core;

namespace Anomaly.Evaluation.Experiments.Igte;

/// <summary>Clean bins, with the same anomaly added to every 22nd.</summary>
internal sealed class BinsWithAnomalies
{
    public const int BinsApart = 22;

    private const int LargeFlows = 11;
    private const double SmallFlowBytes = 50;

    private readonly GroupRow[] _rows;

    private BinsWithAnomalies(GroupRow[] clean, long flows, double bytesEach, ulong seed) => _rows =
    [
        .. clean.Select((row, bin) =>
            IsInjected(bin) ? row.With(flows, bytesEach, StableHash.Combine(seed, (ulong)bin)) : row),
    ];

    /// <param name="share">The added bytes as a share of an average bin's bytes after the addition.</param>
    public static BinsWithAnomalies WithLargeFlows(GroupRow[] clean, double share, ulong seed) =>
        new(clean, LargeFlows, Added(clean.Average(row => row.Bytes.Sum()), share) / LargeFlows, seed);

    /// <param name="share">The added flows as a share of an average bin's flows after the addition.</param>
    public static BinsWithAnomalies WithSmallFlows(GroupRow[] clean, double share, ulong seed) =>
        new(clean, (long)Added(clean.Average(row => row.Flows.Sum()), share), SmallFlowBytes, seed);

    /// <summary>The percentages of the injected bins, and of the others, that a method flags.</summary>
    public (double TruePositive, double FalsePositive) RatesOf(Func<GroupRow[], bool[]> method)
    {
        var flags = method(_rows).Index().ToLookup(flag => IsInjected(flag.Index), flag => flag.Item ? 100.0 : 0);
        return (flags[true].Average(), flags[false].Average());
    }

    private static bool IsInjected(int bin) => bin % BinsApart == BinsApart - 1;

    private static double Added(double usual, double share) => usual * share / (1 - share);
}
