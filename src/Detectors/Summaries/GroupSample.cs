using Anomaly.Core;

namespace Anomaly.Detectors.Summaries;

/// <summary>
/// A flow record in a group's sample. It uses fields, because they are read in tight loops and a property would copy
/// the whole flow.
/// </summary>
internal struct GroupRecord(in Flow flow, float weight, int copies)
{
    public Flow Flow = flow;

    /// <summary>How many records each copy stood for before the group's own thinning.</summary>
    public float Weight = weight;

    /// <summary>How many identical records there were.</summary>
    public int Copies = copies;
}

/// <summary>
/// The exact record count and the sampling threshold of one stratum of a <see cref="StratifiedSample"/>.
/// </summary>
/// <param name="Records">All of the stratum's records, kept or not.</param>
/// <param name="Threshold">The highest priority that was left out; zero if none was.</param>
internal record struct Stratum(double Records, double Threshold);

/// <summary>Identifies one view of one group in one bin.</summary>
internal readonly record struct GroupSampleKey(int Group, GroupView View, long Start, long End);

/// <summary>A closed <see cref="StratifiedSample"/>.</summary>
/// <param name="Strata">Null when every record was kept.</param>
/// <param name="Quota">How many records each stratum was allowed.</param>
internal sealed record GroupSample(GroupSampleKey Key, PooledRecordList Records, Stratum[]? Strata, int Quota)
{
    /// <summary>Merges the samples of different records of one bin, exactly.</summary>
    public static GroupSample[] Merge(IEnumerable<GroupSample> samples) =>
    [
        .. samples
            .GroupBy(sample => sample.Key)
            .Select(parts => parts.Count() == 1 ? parts.First() : StratifiedSample.Merge(parts.Key, parts)),
    ];

    /// <summary>The samples in at least one part, each small enough for a message.</summary>
    public static List<GroupSample[]> InParts(GroupSample[] samples)
    {
        var (parts, first, records) = (new List<GroupSample[]>(), 0, 0);
        foreach (var (index, sample) in samples.Index())
        {
            if (records + sample.Records.Count > StratifiedSample.LargestLimit)
            {
                parts.Add(samples[first..index]);
                (first, records) = (index, 0);
            }

            records += sample.Records.Count;
        }

        return [.. parts, samples[first..]];
    }

    /// <summary>
    /// How many records each copy stands for; null if that is just its weight. The weights of a stratum add up to its
    /// exact count, so a flood that fills one is measured exactly however few of its records were kept.
    /// </summary>
    public double[]? ThinnedWeights()
    {
        if (Strata is null)
        {
            return null;
        }

        var weights = new double[Records.Count];
        var strata = new int[Records.Count];
        var (certain, estimated) = (new double[Strata.Length], new double[Strata.Length]);
        for (var row = 0; row < Records.Count; row++)
        {
            ref readonly var record = ref Records[row];
            var stratum = strata[row] = StratifiedSample.StratumOf(Key, record.Flow);
            var inverseProbability = Strata[stratum].Threshold / StratifiedSample.SizeOf(Key, record.Flow);
            weights[row] = record.Weight * Math.Max(1, inverseProbability);
            (inverseProbability > 1 ? estimated : certain)[stratum] += weights[row] * record.Copies;
        }

        for (var row = 0; row < Records.Count; row++)
        {
            if (weights[row] > Records[row].Weight)
            {
                weights[row] *= (Strata[strata[row]].Records - certain[strata[row]]) / estimated[strata[row]];
            }
        }

        return weights;
    }
}
