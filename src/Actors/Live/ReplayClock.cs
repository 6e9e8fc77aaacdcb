using Anomaly.Core;

namespace Anomaly.Actors.Live;

/// <summary>
/// A clock that follows the records' timestamps. When records stop arriving it advances by itself, so that the last
/// bins close too.
/// </summary>
internal sealed class ReplayClock(TimeSpan lateness, TimeProvider wall)
{
    /// <summary>After this long without records, the sender counts as finished.</summary>
    private static readonly TimeSpan IdleTimeout = TimeSpan.FromSeconds(5);

    private readonly Lock _gate = new();
    private long _latest;
    private long _lastBatchAt;

    /// <summary>Null until the first records come.</summary>
    public long? Now
    {
        get
        {
            lock (_gate)
            {
                var silence = wall.GetElapsedTime(_lastBatchAt);
                var extrapolated = silence > IdleTimeout ? (long)(lateness + silence).TotalMilliseconds : 0;
                return _latest > 0 ? _latest + extrapolated : null;
            }
        }
    }

    /// <summary>
    /// Returns true if the batch advanced the clock. It uses the 1st percentile of the end times, so a few wrong
    /// timestamps cannot move the clock forward.
    /// </summary>
    public bool Observe(FlowBatch batch)
    {
        var ends = new long[batch.Count];
        for (var row = 0; row < ends.Length; row++)
        {
            ends[row] = batch.Flows[row].End;
        }

        Array.Sort(ends);
        lock (_gate)
        {
            _lastBatchAt = wall.GetTimestamp();
            var before = _latest;
            _latest = Math.Max(_latest, ends.Length > 0 ? ends[ends.Length / 100] : 0);
            return _latest > before;
        }
    }
}
