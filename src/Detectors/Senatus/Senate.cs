using Anomaly.Detectors.Statistics;

namespace Anomaly.Detectors.Senatus;

/// <summary>The election and the vote for one feature, over a window of bins.</summary>
internal static class Senate
{
    /// <summary>Votes are judged in whole standard deviations, so more precision would change none.</summary>
    private const double Tolerance = 1e-2;

    /// <summary>The senators that vote on the last bin of the window, with their entries in the sparse part.</summary>
    /// <param name="flowsPerSeen">Counts are divided by this, to be on the scale of their sampling noise.</param>
    public static Dictionary<ulong, double> Vote(Histogram[] window, double flowsPerSeen, SenatusOptions options)
    {
        var newlyElected = window[^1].Values.Take(options.Senators).ToArray();

        // A senator near its median has nothing to vote on, and in most bins that is every one of them.
        var risen = newlyElected
            .Where(senator => HasRisen(window, senator, flowsPerSeen, options.VoteThreshold))
            .ToArray();
        if (risen.Length == 0)
        {
            return [];
        }

        var senators = newlyElected.Union(LongestServing(window, options.Senators)).ToArray();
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
        var series = Array.ConvertAll(window, bin => Counting.Stabilize(bin.FlowsOf(senator) / flowsPerSeen));
        var usual = Robust.Of(series);
        return Array.ConvertAll(series, value => (value - usual.Median) / Math.Max(1, usual.Sigma));
    }

    private static bool HasRisen(Histogram[] window, ulong senator, double flowsPerSeen, double threshold)
    {
        var fromNothing = Counting.Excess(window[^1].FlowsOf(senator) / flowsPerSeen, expected: 0);
        return fromNothing >= threshold && Deviations(window, senator, flowsPerSeen)[^1] >= threshold;
    }

    /// <summary>
    /// The values that were elected most often. The paper seats all, hundreds, most of them there once.
    /// </summary>
    private static IEnumerable<ulong> LongestServing(Histogram[] window, int seats) => window
        .SelectMany(bin => bin.Values.Take(seats))
        .CountBy(senator => senator)
        .OrderByDescending(terms => terms.Value)
        .Take(seats)
        .Select(terms => terms.Key);
}
