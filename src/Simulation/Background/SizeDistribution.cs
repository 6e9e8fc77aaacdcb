namespace Anomaly.Simulation;

/// <summary>Packets per conversation: a Pareto distribution cut off at <paramref name="Max"/>.</summary>
/// <param name="Tail">The Pareto index. Near 1, a few conversations carry most of the packets.</param>
internal sealed record SizeDistribution(long Min, long Max, double Tail)
{
    private const double ClassRatio = 1.05;

    public static SizeDistribution Exactly(long packets) => new(packets, packets, Tail: 1);

    /// <summary>The distribution as a table, with sizes about 5% apart.</summary>
    public IEnumerable<(long Packets, double Probability)> Classes()
    {
        var total = ShareFrom(Min) - ShareFrom(Max + 1);
        var packets = Min;
        while (packets <= Max)
        {
            var next = Math.Min(Max + 1, (long)(packets * ClassRatio) + 1);
            yield return (packets, (ShareFrom(packets) - ShareFrom(next)) / total);
            packets = next;
        }
    }

    private double ShareFrom(long packets) => PortableMath.Pow((double)Min / packets, Tail);
}
