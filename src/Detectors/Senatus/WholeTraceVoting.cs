namespace Anomaly.Detectors.Senatus;

/// <summary>The election and the vote for one feature as published: over a whole trace, on raw counts.</summary>
internal static class WholeTraceVoting
{
    /// <summary>Any positive entry is a vote, and the solver's error must stay well under one flow.</summary>
    private const double Tolerance = 1e-5;

    /// <summary>For each bin, the senators that vote on it, with their entries in the sparse part.</summary>
    public static Dictionary<ulong, double>[] Vote(Histogram[] trace, SenatusOptions options)
    {
        var votes = Array.ConvertAll(trace, _ => new Dictionary<ulong, double>());
        ulong[] senators = [.. trace.SelectMany(bin => bin.Values.Take(options.Senators)).Distinct()];
        if (senators.Length == 0)
        {
            return votes;
        }

        double[] matrix = [.. trace.SelectMany(bin => CountsOf(senators, bin))];
        var lambda = options.Lambda / Math.Sqrt(Math.Max(senators.Length, trace.Length));
        var sparse = new PrincipalComponentPursuit(matrix, trace.Length, lambda, Tolerance).Sparse;
        for (var index = 0; index < sparse.Length; index++)
        {
            if (sparse[index] > options.VoteThreshold)
            {
                var (bin, senator) = Math.DivRem(index, senators.Length);
                votes[bin][senators[senator]] = sparse[index];
            }
        }

        return votes;
    }

    private static IEnumerable<double> CountsOf(ulong[] senators, Histogram bin)
    {
        var flows = bin.Values.Zip(bin.Flows).ToDictionary();
        return senators.Select(senator => (double)flows.GetValueOrDefault(senator, bin.Ceiling));
    }
}
