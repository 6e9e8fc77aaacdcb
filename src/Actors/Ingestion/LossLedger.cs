using Anomaly.Core;

namespace Anomaly.Actors.Ingestion;

/// <summary>Tells which bins lack so much input that they must teach nothing, and cannot show an outage.</summary>
internal sealed class LossLedger(BinWidth width)
{
    private const double NotableShare = 0.02;

    private readonly Dictionary<long, (long Accepted, long Dropped, double LostSeconds)> _bins = [];
    private long _firstOpen;

    public void Count(long now, int flows, bool isAccepted)
    {
        var (accepted, dropped, seconds) = _bins.GetValueOrDefault(width.BinOf(now));
        _bins[width.BinOf(now)] =
            isAccepted ? (accepted + flows, dropped, seconds) : (accepted, dropped + flows, seconds);
    }

    /// <param name="share">Of the last second's datagrams.</param>
    public void CountKernelLoss(long now, double share)
    {
        var (accepted, dropped, seconds) = _bins.GetValueOrDefault(width.BinOf(now));
        _bins[width.BinOf(now)] = (accepted, dropped, seconds + share);
    }

    /// <summary>The damaged ones among the bins that are being closed, which are then forgotten.</summary>
    public long[] Close(long firstOpen)
    {
        // Records arrive after the time that they tell of, so a loss damages the bin before it too.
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
        return dropped > NotableShare * accepted || seconds > NotableShare * width.Seconds;
    }
}
