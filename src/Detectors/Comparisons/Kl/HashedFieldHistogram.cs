using Anomaly.Core;
using Anomaly.Detectors.Statistics;

namespace Anomaly.Detectors.Baselines.Kl;

/// <summary>
/// For each bin, a histogram of flows over one hash of one field, and its Kullback-Leibler distance from the previous
/// bin.
/// </summary>
internal sealed class HashedFieldHistogram
{
    /// <summary>Added to every bucket, because the distance to an empty one is infinite.</summary>
    private const double Prior = 0.5;

    private readonly ulong _seed;
    private readonly KlOptions _options;
    private readonly double[][] _histograms;
    private readonly double[] _distances;
    private readonly double _alarmingRise;

    /// <param name="bins">At least three.</param>
    public HashedFieldHistogram(IReadOnlyList<IReadOnlyList<Flow>> bins, FlowField field, ulong seed, KlOptions options)
    {
        _seed = seed;
        _options = options;
        _histograms = [.. bins.Select(flows => Count(flows, field))];
        _distances = [0, .. _histograms.Zip(_histograms.Skip(1), Distance)];
        double[] rises = [.. Enumerable.Range(2, bins.Count - 2).Select(bin => _distances[bin] - _distances[bin - 1])];
        _alarmingRise = options.Threshold * RobustStats.Of(rises).Sigma;
    }

    /// <summary>D(p‖q) = Σ p ln(p / q), of two histograms without an empty bucket.</summary>
    public static double Distance(double[] reference, double[] current)
    {
        var referenceTotal = reference.Sum();
        double sum = 0;
        for (var bucket = 0; bucket < reference.Length; bucket++)
        {
            sum += reference[bucket] * Math.Log(reference[bucket] / current[bucket]);
        }

        return (sum / referenceTotal) + Math.Log(current.Sum() / referenceTotal);
    }

    public int BucketOf(FieldValue value) => (int)(value.Hash(_seed) % (ulong)_options.Buckets);

    public bool Alarms(int bin) => Alarms(bin, _histograms[bin]);

    /// <summary>
    /// Resets the most changed buckets to their previous counts until the alarm clears, and returns those that had
    /// grown.
    /// </summary>
    public HashSet<int> SuspectBuckets(int bin)
    {
        var reference = _histograms[bin - 1];
        var cleaned = _histograms[bin].ToArray();
        var byChange = Enumerable.Range(0, cleaned.Length)
            .OrderByDescending(bucket => Math.Abs(_histograms[bin][bucket] - reference[bucket]));
        var grown = new HashSet<int>();
        foreach (var bucket in byChange.TakeWhile(_ => Alarms(bin, cleaned)))
        {
            if (cleaned[bucket] > reference[bucket])
            {
                grown.Add(bucket);
            }

            cleaned[bucket] = reference[bucket];
        }

        return grown;
    }

    private bool Alarms(int bin, double[] histogram) =>
        Distance(_histograms[bin - 1], histogram) - _distances[bin - 1] > _alarmingRise;

    private double[] Count(IReadOnlyList<Flow> flows, FlowField field)
    {
        var histogram = new double[_options.Buckets];
        Array.Fill(histogram, Prior);
        foreach (var flow in flows)
        {
            histogram[BucketOf(FieldValue.Of(flow, field))]++;
        }

        return histogram;
    }
}
