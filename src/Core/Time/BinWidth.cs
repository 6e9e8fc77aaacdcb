namespace Anomaly.Core;

/// <summary>The width of the time bins. Bin n starts n widths after 1970.</summary>
public readonly record struct BinWidth(long Milliseconds)
{
    public static BinWidth OneMinute => new(60_000);

    public double Seconds => Milliseconds / 1000.0;

    /// <summary>
    /// The number of the bin that contains a time, given in milliseconds since 1970 and not negative.
    /// </summary>
    public long BinOf(long time) => time / Milliseconds;

    public long StartOf(long bin) => bin * Milliseconds;

    public long EndOf(long bin) => (bin + 1) * Milliseconds;

    /// <summary>How many bins it takes to cover a period; at least one.</summary>
    public int BinsIn(TimeSpan period) => (int)Math.Max(1, Math.Ceiling(period.TotalMilliseconds / Milliseconds));
}
