using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>
/// A factor that drifts around 1: a random value for each period, with linear interpolation between them.
/// </summary>
internal readonly record struct RandomDrift(ulong Seed, long Period, double Amplitude)
{
    public double At(long time)
    {
        var (knot, offset) = Math.DivRem(time, Period);
        var height = HeightOf(knot);
        return height + ((HeightOf(knot + 1) - height) * offset / Period);
    }

    private double HeightOf(long knot)
    {
        var unit = Prng.UnitOf(StableHash.Combine(Seed, (ulong)knot));
        return 1 + (Amplitude * ((2 * unit) - 1));
    }
}
