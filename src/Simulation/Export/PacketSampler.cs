namespace Anomaly.Simulation;

/// <summary>Random 1-in-N packet sampling. Its cost does not depend on the number of skipped packets.</summary>
/// <remarks>
/// The gap between two sampled packets has a geometric distribution, so it is drawn directly. For a record with more
/// than 24 expected samples, the count comes from the normal approximation of the binomial distribution.
/// </remarks>
internal sealed class PacketSampler(uint interval)
{
    // Above this many expected packets a record is drawn in one step. Pauses within it are then too rare to matter.
    private const int MaxDrawnOneByOne = 24;

    private readonly double _logOfMiss = interval == 1 ? 0 : PortableMath.Log(1 - (1.0 / interval));

    public uint Interval => interval;

    /// <summary>The probability that at least one of the given number of packets is sampled.</summary>
    public double SeenProbability(long packets) => interval == 1 ? 1 : 1 - PortableMath.Exp(packets * _logOfMiss);

    /// <summary>How many packets pass before the next one is sampled.</summary>
    public long Skip(Prng random) => SkipGivenSeen(seenProbability: 1, random);

    /// <summary>The first sampled packet of a conversation that is known to have one.</summary>
    public long SkipGivenSeen(double seenProbability, Prng random) =>
        interval == 1 ? 0 : (long)(PortableMath.Log(1 - (random.Unit() * seenProbability)) / _logOfMiss);

    /// <summary>
    /// Samples on from the packet <paramref name="first"/>, until <paramref name="limit"/> is reached or more than
    /// <paramref name="longestPause"/> packets lie between two samples.
    /// </summary>
    public SampledRun Run(long first, long limit, double longestPause, Prng random)
    {
        if (limit - first > MaxDrawnOneByOne * (long)interval)
        {
            return DenseRun(first, limit, random);
        }

        var last = first;
        for (var count = 1; ; count++)
        {
            var next = last + 1 + Skip(random);
            if (next >= limit || next - last > longestPause)
            {
                return new SampledRun(first, last, count, next);
            }

            last = next;
        }
    }

    private SampledRun DenseRun(long first, long limit, Prng random)
    {
        var last = Math.Max(first + 1, limit - 1 - Skip(random));
        var between = last - first - 1;
        var mean = (double)between / interval;
        var deviation = Math.Sqrt(mean * (1 - (1.0 / interval)));
        var sampled = Math.Clamp((long)Math.Round(mean + (deviation * random.Normal())), 0, between);
        return new SampledRun(first, last, sampled + 2, limit + Skip(random));
    }
}

/// <summary>The sampled packets of one record, by their positions in the train.</summary>
/// <param name="Next">The first sampled packet after the record.</param>
internal readonly record struct SampledRun(long First, long Last, long Count, long Next);
