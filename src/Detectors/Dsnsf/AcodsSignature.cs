namespace Anomaly.Detectors.Dsnsf;

/// <summary>ACODS: builds the signature of a normal day by ant colony clustering.</summary>
/// <remarks>
/// For each time of day, the values of the earlier days are clustered. Small clusters are dropped, and the signature is
/// the average of the remaining centres, weighted by cluster size.
/// </remarks>
internal static class AcodsSignature
{
    /// <summary>
    /// The paper clusters the per-second values of one minute. We use the neighbouring bins' values instead.
    /// </summary>
    private const int Neighbours = 1;

    public static double[] Of(IReadOnlyList<double[]> days, DsnsfOptions options)
    {
        var signature = new double[days[0].Length];
        for (var slot = 0; slot < signature.Length; slot++)
        {
            var around = Math.Max(0, slot - Neighbours)..Math.Min(signature.Length, slot + Neighbours + 1);
            double[] values = [.. days.SelectMany(day => day[around])];
            var clusters = new AntColonyClustering(values, options.Clusters, seed: (ulong)slot).Cluster();
            var fewest = Math.Min(options.Gamma * values.Length, clusters.Max(cluster => cluster.Size));
            var kept = Array.FindAll(clusters, cluster => cluster.Size >= fewest);
            signature[slot] = kept.Sum(cluster => cluster.Centre * cluster.Size) / kept.Sum(cluster => cluster.Size);
        }

        return signature;
    }
}
