namespace Anomaly.Ingest;

/// <summary>
/// The counts that a firewall has reported for one connection so far, kept so that none is counted twice.
/// </summary>
internal struct FirewallConnection
{
    private BidirectionalCounts _sum;
    private BidirectionalCounts _last;
    private bool _isClosed;

    /// <summary>When the latest event was, in milliseconds since 1970.</summary>
    public long LastTime { get; private set; }

    /// <summary>Returns the part of the counts in an update or teardown event that was not reported before.</summary>
    /// <param name="areTotals">Whether even updates count from the start of the connection.</param>
    public BidirectionalCounts Count(
        in BidirectionalCounts reported, long time, bool isTeardown, bool areTotals)
    {
        if (_isClosed)
        {
            // The last update may arrive after the teardown. Anything else is a new connection.
            if (!isTeardown && time == LastTime && reported == _last)
            {
                return default;
            }

            this = default;
        }

        var added = reported;
        if (isTeardown && reported == _last)
        {
            added = default;
        }
        else if ((isTeardown || areTotals) && reported.Covers(_sum))
        {
            added = reported.Minus(_sum);
        }

        _sum = _sum.Plus(added);
        (_last, LastTime, _isClosed) = (reported, time, isTeardown);
        return added;
    }
}
