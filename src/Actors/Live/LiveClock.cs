using Anomaly.Core;

namespace Anomaly.Actors.Live;

/// <summary>Tells one node's time in bins: by the wall clock, or in a replay by the records.</summary>
internal sealed class LiveClock(BinWidth width, LiveOptions options, TimeProvider wall)
{
    private readonly ReplayClock? _replay = options.IsReplay ? new ReplayClock(options.Lateness, wall) : null;

    public BinWidth Width => width;

    public LiveOptions Options => options;

    /// <summary>Null in a replay, until the first records come.</summary>
    public long? Now => _replay is null ? wall.GetUtcNow().ToUnixTimeMilliseconds() : _replay.Now;

    public long? FirstOpen => Now is { } now ? FirstOpenAt(now) : null;

    /// <summary>The first bin that nothing has been sent of yet; zero without a time.</summary>
    public long NextBin => Now is { } now ? width.BinOf(now) + 1 : 0;

    public long FirstOpenAt(long now) => width.BinOf(Math.Max(0, now - (long)options.Lateness.TotalMilliseconds));

    /// <summary>True when the batch moved the time on.</summary>
    public bool Observe(FlowBatch batch) => _replay?.Observe(batch) == true;
}
