using System.Runtime.CompilerServices;

namespace Anomaly.Ingest;

/// <summary>The fast parser for ISO 8601 times such as 2026-03-02T14:02:07.120Z, which most large files use.</summary>
/// <param name="zone">For times that are written without one.</param>
internal sealed class IsoTimeParser(TimeZoneInfo zone)
{
    private const int MinuteLength = 16; // 2026-03-02T14:02

    // Neighbouring rows nearly always share their minute, so caching it avoids calendar and time zone calculations.
    private readonly char[] _minuteText = "1970-01-01T00:00".ToCharArray();
    private DateTime _minute = DateTime.UnixEpoch;
    private long _minuteAsUtc;
    private TimeSpan? _zoneOffset;

    private static bool TryParseOffset(ReadOnlySpan<char> text, out TimeSpan offset)
    {
        var (hours, minutes) = text switch
        {
            ['Z' or 'z'] => (0, 0),
            ['+' or '-', _, _] => (TwoDigits(text, 1), 0),
            ['+' or '-', _, _, _, _] => (TwoDigits(text, 1), TwoDigits(text, 3)),
            ['+' or '-', _, _, ':', _, _] => (TwoDigits(text, 1), TwoDigits(text, 4)),
            _ => (-1, -1),
        };
        offset = new TimeSpan((text[0] == '-' ? -1 : 1) * ((hours * 60) + minutes) * TimeSpan.TicksPerMinute);
        return hours is >= 0 and < 24 && minutes is >= 0 and < 60;
    }

    /// <summary>Negative if they are not digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TwoDigits(ReadOnlySpan<char> text, int at) =>
        char.IsAsciiDigit(text[at]) && char.IsAsciiDigit(text[at + 1])
            ? ((text[at] - '0') * 10) + (text[at + 1] - '0')
            : -10_000;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryParse(ReadOnlySpan<char> text, out long microseconds)
    {
        microseconds = 0;
        if (text.Length < MinuteLength || text[4] != '-')
        {
            return false;
        }

        if (!text.StartsWith(_minuteText) && !TrySetMinute(text[..MinuteLength]))
        {
            return false;
        }

        var rest = text[MinuteLength..];

        // The form that we write ourselves.
        if (rest is [':', >= '0' and <= '5', >= '0' and <= '9', '.', _, _, >= '0' and <= '9' and var last, 'Z']
            && TwoDigits(rest, 4) is >= 0 and var hundredths)
        {
            var milliseconds = (1000 * TwoDigits(rest, 1)) + (10 * hundredths) + (last - '0');
            microseconds = _minuteAsUtc + (1000L * milliseconds);
            return true;
        }

        var (second, fraction) = (0, 0);
        if (rest is [':', _, _, ..])
        {
            second = TwoDigits(rest, 1);
            rest = rest[(3 + DecimalParser.ReadFraction(rest[3..], out fraction))..];
        }

        TimeSpan offset;
        if (rest.IsEmpty)
        {
            offset = _zoneOffset ??= zone.GetUtcOffset(_minute);
        }
        else if (!TryParseOffset(rest, out offset))
        {
            return false;
        }

        var minute = _minuteAsUtc - (offset.Ticks / TimeSpan.TicksPerMicrosecond);
        microseconds = minute + (second * TimeSpan.MicrosecondsPerSecond) + fraction;
        return second is >= 0 and <= 60;
    }

    private bool TrySetMinute(ReadOnlySpan<char> text)
    {
        var year = (TwoDigits(text, 0) * 100) + TwoDigits(text, 2);
        var (month, day) = (TwoDigits(text, 5), TwoDigits(text, 8));
        var (hour, minute) = (TwoDigits(text, 11), TwoDigits(text, 14));
        var isPunctuated = text[7] == '-' && text[10] is 'T' or 't' or ' ' && text[13] == ':';
        var isDate = year >= 1 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        if (!isPunctuated || !isDate || hour is < 0 or > 23 || minute is < 0 or > 59)
        {
            return false;
        }

        text.CopyTo(_minuteText);
        _minute = new DateTime(year, month, day, hour, minute, 0, DateTimeKind.Unspecified);
        _minuteAsUtc = (_minute - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;
        _zoneOffset = null;
        return true;
    }
}
