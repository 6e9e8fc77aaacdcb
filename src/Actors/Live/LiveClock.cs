using Anomaly.Core;

namespace Anomaly.Actors.Live;

/// <summary>Gives one node's current time and bin: from the wall clock or, in a replay, from the records.</summary>
internal sealed class LiveClock(BinWidth width, LiveOptions options, TimeProvider wall)
{
    private readonly ReplayClock? _replay = options.IsReplay ? new ReplayClock(options.Lateness, wall) : null;

    public BinWidth Width => width;

    public LiveOptions Options => options;

    /// <summary>Null in a replay, until the first records come.</summary>
    public long? Now => _replay is null ? wall.GetUtcNow().ToUnixTimeMilliseconds() : _replay.Now;

    public long? FirstOpen => Now is { } now ? FirstOpenAt(now) : null;

    /// <summary>The first bin that has not begun yet; zero while the time is unknown.</summary>
    public long NextBin => Now is { } now ? width.BinOf(now) + 1 : 0;

    public long FirstOpenAt(long now) => width.BinOf(Math.Max(0, now - (long)options.Lateness.TotalMilliseconds));

    /// <summary>Returns true if the batch advanced the clock.</summary>
    public bool Observe(FlowBatch batch) => _replay?.Observe(batch) == true;
}
