using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>A period in which a share of the host pairs cannot reach each other.</summary>
/// <param name="Within">If given, only pairs with a host in this prefix are affected.</param>
internal sealed record Blackout(Period Period, double Share, Prefix? Within = null)
{
    public bool Hits(Address one, Address other)
    {
        if (Within is { } prefix && !prefix.Contains(one) && !prefix.Contains(other))
        {
            return false;
        }

        var pair = one.Hash() ^ other.Hash();
        return Prng.UnitOf(StableHash.Combine((ulong)Period.Start, pair)) < Share;
    }
}

/// <summary>
/// The periods in which the router sees none of a packet train: outages, and all time outside the recording.
/// </summary>
internal sealed class UnobservedPeriods(Period recording, IEnumerable<Blackout> outages)
{
    private readonly List<Blackout> _outages = [.. outages.OrderBy(outage => outage.Period.Start)];

    /// <summary>
    /// The train's first blackout that overlaps <paramref name="period"/>; if there is none, the time after the
    /// recording.
    /// </summary>
    public Period FirstIn(Period period, in PacketTrain train)
    {
        if (period.Start < recording.Start)
        {
            return new Period(long.MinValue, recording.Start);
        }

        foreach (var outage in _outages)
        {
            if (outage.Period.Start >= period.End)
            {
                break;
            }

            if (outage.Period.End > period.Start && outage.Hits(train.From.Address, train.To.Address))
            {
                return outage.Period;
            }
        }

        return new Period(recording.End, long.MaxValue);
    }
}
