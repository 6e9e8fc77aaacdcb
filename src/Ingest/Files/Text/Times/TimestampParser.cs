namespace Anomaly.Ingest;

/// <summary>Parses epoch, ISO 8601 and local times into microseconds since 1970, without allocating.</summary>
/// <remarks>
/// A format makes one with <c>new TimestampParser(options)</c> and calls <see cref="Begin"/> at the start of each file.
/// Day and month in a date such as 01/02/2026 are then decided by <see cref="ReadOptions.DateOrder"/>; else by the
/// first date in the file that has a day above 12 (in a pipe: so far, or within its first 64 KiB); else, if it is
/// written with dots, day first. Failing all that, <see cref="TryParse"/> throws an <see cref="InputException"/> that
/// names the line, the value and <c>--date-order dmy|mdy</c>. A format whose order is fixed passes <c>options with {
/// DateOrder = options.DateOrder ?? DateOrder.Dmy }</c>.
/// </remarks>
internal sealed class TimestampParser(ReadOptions options)
{
    private readonly IsoTimeParser _iso = new(options.TimeZone);
    private readonly DateOrderDetector _dayAndMonth = new(options.DateOrder);

    /// <param name="zone">For times that are written without one.</param>
    public TimestampParser(TimeZoneInfo zone)
        : this(new ReadOptions { TimeZone = zone })
    {
    }

    /// <summary>Numbers are a spreadsheet's days since 1900 instead of epoch times.</summary>
    public bool UsesSerialDays { get; init; }

    public static long ToMilliseconds(long microseconds) => microseconds < 0 ? -1 : microseconds / 1000;

    /// <summary>Forgets the last file's date order. The log supplies the line number for an error.</summary>
    public void Begin(InputContent content, InputProblemLog problems) => _dayAndMonth.Begin(content, problems);

    /// <summary>A copy for another thread, which may call only <see cref="TryParsePlain"/>.</summary>
    public TimestampParser Copy() => new(options) { UsesSerialDays = UsesSerialDays };

    /// <exception cref="InputException">The order of day and month cannot be determined.</exception>
    public bool TryParse(ReadOnlySpan<char> text, out long microseconds) =>
        TryParsePlain(text, out microseconds) || TryParseFreeForm(text, out microseconds);

    /// <summary>The forms whose meaning depends on no other row.</summary>
    public bool TryParsePlain(ReadOnlySpan<char> text, out long microseconds) =>
        _iso.TryParse(text, out microseconds)
        || (UsesSerialDays && SpreadsheetDateParser.TryParse(text, options.TimeZone, out microseconds))
        || (!FreeFormTime.IsCompact(text) && EpochTimeParser.TryParse(text, out microseconds));

    private bool TryParseFreeForm(ReadOnlySpan<char> text, out long microseconds)
    {
        microseconds = 0;
        if (!FreeFormTime.TryParse(text, out var written))
        {
            return false;
        }

        var (year, month, day) = (written.Year, written.Month, written.Day);
        if (written.NumericFormat is { } format && _dayAndMonth.OrderOf(day, month, format, text) == DateOrder.Mdy)
        {
            (month, day) = (day, month);
        }

        var lacksZone = written.HasUnknownZone && options.TimeZone.HasSameRules(TimeZoneInfo.Utc);
        if (lacksZone || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month))
        {
            return false;
        }

        var minute = new DateTime(year, month, day, written.Hour, written.Minute, 0, DateTimeKind.Unspecified);
        var offset = written.Offset ?? options.TimeZone.GetUtcOffset(minute);
        var ticks = minute.Ticks - DateTime.UnixEpoch.Ticks - offset.Ticks;
        microseconds = (ticks / TimeSpan.TicksPerMicrosecond) + written.Microsecond;
        return true;
    }
}
