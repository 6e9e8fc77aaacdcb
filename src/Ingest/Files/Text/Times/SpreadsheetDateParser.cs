using System.Globalization;

namespace Anomaly.Ingest;

/// <summary>Parses a spreadsheet's serial date, such as 46083.58: the number of days since the end of 1899.</summary>
internal static class SpreadsheetDateParser
{
    private const double Year2000 = 36_526;
    private const double Year2100 = 73_051;

    /// <summary>
    /// Whether the cells are serial dates. As epoch times they would all be within ten hours on 1 January 1970.
    /// </summary>
    public static bool MatchesAll(IReadOnlyCollection<string> cells)
    {
        var numbers = cells.Select(cell => cell.Replace(',', '.')).Where(cell => char.IsAsciiDigit(cell[0])).ToList();
        return numbers.Exists(number => number.Contains('.', StringComparison.Ordinal))
            && numbers.TrueForAll(number => TryParse(number, TimeZoneInfo.Utc, out _));
    }

    public static bool TryParse(ReadOnlySpan<char> text, TimeZoneInfo zone, out long microseconds)
    {
        microseconds = 0;
        if (!double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var days)
            || days is not (>= Year2000 and < Year2100))
        {
            return false;
        }

        var milliseconds = (long)Math.Round((days - Year2000) * TimeSpan.MillisecondsPerDay);
        var local = new DateTime(2000, 1, 1).AddTicks(milliseconds * TimeSpan.TicksPerMillisecond);
        microseconds = (local - DateTime.UnixEpoch - zone.GetUtcOffset(local)).Ticks / TimeSpan.TicksPerMicrosecond;
        return true;
    }
}
