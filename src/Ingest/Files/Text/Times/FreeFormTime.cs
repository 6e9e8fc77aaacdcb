namespace Anomaly.Ingest;

/// <summary>The parts of a date and time in a free format, such as "2 Mar 2026 2:02 PM CET".</summary>
internal record struct FreeFormTime
{
    public int Year { get; set; }

    public int Month { get; set; }

    public int Day { get; set; }

    public int Hour { get; set; }

    public int Minute { get; set; }

    /// <summary>Within the minute.</summary>
    public int Microsecond { get; set; }

    public TimeSpan? Offset { get; set; }

    /// <summary>It names a zone that only the user can resolve, such as CST.</summary>
    public bool HasUnknownZone { get; set; }

    /// <summary>Set when <see cref="Day"/> and <see cref="Month"/> may be the other way round.</summary>
    public NumericDateFormat? NumericFormat { get; set; }

    public static bool TryParse(ReadOnlySpan<char> text, out FreeFormTime time) =>
        new FreeFormTimeScanner(text).TryRead(out time);

    /// <summary>20260302, 202603021402 or 20260302140207, which as epoch times are in 1970, 1976 or 2612.</summary>
    public static bool IsCompact(ReadOnlySpan<char> text) =>
        text.Length is 8 or 12 or 14 && text is ['2', '0', ..] && !text.Contains('.') && TryParse(text, out _);
}
