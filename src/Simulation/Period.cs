namespace Anomaly.Simulation;

/// <summary>The time from Start up to End, in milliseconds since 1970.</summary>
internal readonly record struct Period(long Start, long End)
{
    public const long Second = 1000;
    public const long Minute = 60 * Second;
    public const long Hour = 60 * Minute;
    public const long Day = 24 * Hour;

    public long Length => End - Start;

    public long Middle => Start + (Length / 2);

    public double Minutes => (double)Length / Minute;

    public static Period Of(DateTimeOffset start, TimeSpan length) =>
        new(start.ToUnixTimeMilliseconds(), (start + length).ToUnixTimeMilliseconds());

    public bool Contains(long time) => Start <= time && time < End;

    /// <summary>Consecutive pieces of the given length; the last may be shorter.</summary>
    public IEnumerable<Period> Split(long length)
    {
        for (var start = Start; start < End; start += length)
        {
            yield return new Period(start, Math.Min(start + length, End));
        }
    }

    /// <summary>The time of one of <paramref name="count"/> evenly spaced events.</summary>
    public long TimeOf(long index, long count) => Start + (long)((double)index / count * Length);
}
