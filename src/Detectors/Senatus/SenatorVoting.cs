using Anomaly.Detectors.Statistics;

namespace Anomaly.Detectors.Senatus;

/// <summary>Elects the senators of one feature and computes their votes, over a window of bins.</summary>
/// <remarks>
/// The senators are the K values (networks or ports) with the most small flows in the last bin, plus the K that were
/// elected most often in the window. Their normalized counts form a matrix, which principal component pursuit splits
/// into a low-rank and a sparse part. A senator votes when its entry for the last bin in the sparse part reaches the
/// threshold.
/// </remarks>
internal static class SenatorVoting
{
    /// <summary>Votes are compared in whole standard deviations, so more precision would not change them.</summary>
    private const double Tolerance = 1e-2;

    /// <summary>The senators that vote on the last bin of the window, with their entries in the sparse part.</summary>
    /// <param name="flowsPerSeen">Counts are divided by this, to be on the scale of their sampling noise.</param>
    public static Dictionary<ulong, double> Vote(Histogram[] window, double flowsPerSeen, SenatusOptions options)
    {
        var newlyElected = window[^1].Values.Take(options.Senators).ToArray();

        // A senator near its median cannot vote. In most bins that is true of all, and the decomposition is skipped.
        var risen = newlyElected
            .Where(senator => HasRisen(window, senator, flowsPerSeen, options.VoteThreshold))
            .ToArray();
        if (risen.Length == 0)
        {
            return [];
        }

        var senators = newlyElected.Union(MostOftenElected(window, options.Senators)).ToArray();
        var matrix = senators.SelectMany(senator => Deviations(window, senator, flowsPerSeen)).ToArray();
        var lambda = options.Lambda / Math.Sqrt(Math.Max(senators.Length, window.Length));
        var sparse = new PrincipalComponentPursuit(matrix, senators.Length, lambda, Tolerance).Sparse;

        var votes = new Dictionary<ulong, double>();
        foreach (var senator in risen)
        {
            var entry = sparse[((Array.IndexOf(senators, senator) + 1) * window.Length) - 1];
            if (entry >= options.VoteThreshold)
            {
                votes[senator] = entry;
            }
        }

        return votes;
    }

    /// <summary>
    /// A senator's counts as deviations from its median, in units of its own noise. On raw counts the whole
    /// series of a busy port would land in the sparse part.
    /// </summary>
    public static double[] Deviations(Histogram[] window, ulong senator, double flowsPerSeen)
    {
        var series = Array.ConvertAll(window, bin => PoissonNoise.Stabilize(bin.FlowsOf(senator) / flowsPerSeen));
        var usual = RobustStats.Of(series);
        return Array.ConvertAll(series, value => (value - usual.Median) / Math.Max(1, usual.Sigma));
    }

    private static bool HasRisen(Histogram[] window, ulong senator, double flowsPerSeen, double threshold)
    {
        var fromNothing = PoissonNoise.Excess(window[^1].FlowsOf(senator) / flowsPerSeen, expected: 0);
        return fromNothing >= threshold && Deviations(window, senator, flowsPerSeen)[^1] >= threshold;
    }

    /// <summary>
    /// The values that were elected most often. The paper keeps every value that was ever elected, but those are
    /// hundreds, and most were elected only once.
    /// </summary>
    private static IEnumerable<ulong> MostOftenElected(Histogram[] window, int count) => window
        .SelectMany(bin => bin.Values.Take(count))
        .CountBy(senator => senator)
        .OrderByDescending(elections => elections.Value)
        .Take(count)
        .Select(elections => elections.Key);
}
