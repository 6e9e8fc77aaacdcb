using Anomaly.Core;

namespace Anomaly.Actors.Live;

/// <summary>
/// Tells the time by the records. When they stop coming it runs on by itself, so that the last bins close too.
/// </summary>
internal sealed class ReplayClock(TimeSpan lateness, TimeProvider wall)
{
    /// <summary>A sender that pauses for less than this is not taken to have finished.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly Lock _gate = new();
    private long _latest;
    private long _heard;

    /// <summary>Null until the first records come.</summary>
    public long? Now
    {
        get
        {
            lock (_gate)
            {
                var silence = wall.GetElapsedTime(_heard);
                var ranOn = silence > Patience ? (long)(lateness + silence).TotalMilliseconds : 0;
                return _latest > 0 ? _latest + ranOn : null;
            }
        }
    }

    /// <summary>True when the batch moved the time on. It goes by an early end, which no stray can raise.</summary>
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
            _heard = wall.GetTimestamp();
            var before = _latest;
            _latest = Math.Max(_latest, ends.Length > 0 ? ends[ends.Length / 100] : 0);
            return _latest > before;
        }
    }
}
