using Anomaly.Core;

namespace Anomaly.Actors.Ingestion;

/// <summary>
/// Finds the damaged bins: those that lost over 2% of their input. They must not update baselines, and cannot show an
/// outage.
/// </summary>
internal sealed class BinLossTracker(BinWidth width)
{
    private const double MaxLostShare = 0.02;

    private readonly Dictionary<long, (long Accepted, long Dropped, double LostSeconds)> _bins = [];
    private long _firstOpen;

    public void Count(long now, int flows, bool isAccepted)
    {
        var (accepted, dropped, seconds) = _bins.GetValueOrDefault(width.BinOf(now));
        _bins[width.BinOf(now)] =
            isAccepted ? (accepted + flows, dropped, seconds) : (accepted, dropped + flows, seconds);
    }

    /// <param name="share">The fraction of the last second's datagrams that the kernel dropped.</param>
    public void CountKernelLoss(long now, double share)
    {
        var (accepted, dropped, seconds) = _bins.GetValueOrDefault(width.BinOf(now));
        _bins[width.BinOf(now)] = (accepted, dropped, seconds + share);
    }

    /// <summary>
    /// Returns the damaged bins among those that are closing, and removes the counts of all closing bins.
    /// </summary>
    public long[] Close(long firstOpen)
    {
        // Records arrive later than the traffic that they describe, so a loss also damages the previous bin.
        long[] damaged =
        [
            .. _bins.Keys.Where(HasLost).SelectMany(bin => (long[])[bin - 1, bin])
                .Where(bin => bin >= _firstOpen && bin < firstOpen)
                .Distinct(),
        ];
        foreach (var bin in _bins.Keys.Where(bin => bin < firstOpen).ToArray())
        {
            _bins.Remove(bin);
        }

        _firstOpen = firstOpen;
        return damaged;
    }

    private bool HasLost(long bin)
    {
        var (accepted, dropped, seconds) = _bins[bin];
        return dropped > MaxLostShare * accepted || seconds > MaxLostShare * width.Seconds;
    }
}
