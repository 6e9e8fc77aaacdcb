using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>
/// A counter-based random number generator. Unlike <see cref="Random"/>, its sequence cannot change with the .NET
/// version.
/// </summary>
internal sealed class Prng(ulong seed)
{
    private const double LargestExactPoissonMean = 30;

    private readonly ulong _key = StableHash.Combine(0, seed);
    private ulong _counter;

    /// <summary>Maps a hash to [0, 1).</summary>
    public static double UnitOf(ulong hash) => (long)(hash >> 11) * (1.0 / (1L << 53));

    /// <summary>A generator for one purpose, unaffected by what is drawn from this one or from other forks.</summary>
    public Prng Fork(string purpose, int index = 0)
    {
        var key = StableHash.Combine(~_key, (ulong)index);
        foreach (var letter in purpose)
        {
            key = StableHash.Combine(key, letter);
        }

        return new Prng(key);
    }

    public ulong Bits() => StableHash.Combine(_key, _counter++);

    /// <summary>Uniform in [0, 1).</summary>
    public double Unit() => UnitOf(Bits());

    public bool NextBool(double probability) => Unit() < probability;

    public int Below(int limit) => (int)(Unit() * limit);

    /// <summary>Uniform, with both ends included.</summary>
    public int Between(int min, int max) => min + Below(max - min + 1);

    public double Uniform(double min, double max) => min + (Unit() * (max - min));

    public double LogUniform(double min, double max) => min * PortableMath.Pow(max / min, Unit());

    public double Exponential() => -PortableMath.Log(1 - Unit());

    /// <summary>Close to a standard normal: the scaled sum of four uniforms.</summary>
    public double Normal() => (Unit() + Unit() + Unit() + Unit() - 2) * Math.Sqrt(3);

    /// <summary>Rounds up or down so that the mean is kept.</summary>
    public long Round(double value) => (long)(value + Unit());

    /// <summary>A rank by popularity: the first share s of the ranks gets s^(1/skew) of the draws.</summary>
    public int Rank(int count, int skew)
    {
        var unit = Unit();
        var position = unit;
        for (var power = 1; power < skew; power++)
        {
            position *= unit;
        }

        return (int)(position * count);
    }

    public long Poisson(double mean)
    {
        if (mean > LargestExactPoissonMean)
        {
            return Round(mean + (Normal() * Math.Sqrt(mean)));
        }

        var arrivals = 0;
        for (var time = Exponential(); time < mean; time += Exponential())
        {
            arrivals++;
        }

        return arrivals;
    }

    public T Pick<T>(IReadOnlyList<T> choices) => choices[Below(choices.Count)];

    /// <summary>Yields the choices in random order, endlessly. No choice repeats before all have appeared.</summary>
    public IEnumerable<T> ShuffleForever<T>(IReadOnlyList<T> choices)
    {
        while (true)
        {
            var remaining = choices.ToList();
            while (remaining.Count > 0)
            {
                var position = Below(remaining.Count);
                yield return remaining[position];
                remaining.RemoveAt(position);
            }
        }
    }
}
