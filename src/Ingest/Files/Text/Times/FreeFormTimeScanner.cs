namespace Anomaly.Ingest;

/// <summary>
/// Scans a free-form time from left to right. Date, time of day and zone may come in any usual order.
/// </summary>
internal ref struct FreeFormTimeScanner(ReadOnlySpan<char> text)
{
    private const int MaxDigits = 14;

    private ReadOnlySpan<char> _rest = text;
    private FreeFormTime _time;
    private DateParts _date;
    private bool _hasClock;

    public bool TryRead(out FreeFormTime time)
    {
        var valid = true;
        while (valid && !_rest.IsEmpty)
        {
            valid = _rest[0] switch
            {
                >= '0' and <= '9' => TryReadNumber(),
                '+' or '-' when _hasClock => TryReadOffset(),
                var letter when char.IsAsciiLetter(letter) => TryReadWord(),
                var mark => TrySkip(mark),
            };
        }

        valid = valid && _date.TryArrange(ref _time) && _time is { Hour: < 24, Minute: < 60 };
        time = _time;
        return valid;
    }

    private bool TrySkip(char mark)
    {
        _rest = _rest[1..];
        _date.RecordSeparator(mark);
        return char.IsWhiteSpace(mark) || mark is '/' or '-' or '.' or ',' or ':' or '@' or '_' or '年' or '月' or '日';
    }

    private long ReadDigits(out int digits)
    {
        long number = 0;
        for (digits = 0; digits < Math.Min(_rest.Length, MaxDigits) && char.IsAsciiDigit(_rest[digits]); digits++)
        {
            number = (number * 10) + (_rest[digits] - '0');
        }

        _rest = _rest[digits..];
        return number;
    }

    private bool TryReadNumber()
    {
        var number = ReadDigits(out var digits);
        if (_date.IsEmpty && digits is 8 or 12 or 14)
        {
            var clockSize = digits switch { 8 => 1, 12 => 10_000, _ => 1_000_000 };
            _date.SetCompact((int)(number / clockSize));
            return digits == 8 || TrySetCompactClock(number % clockSize, digits - 8);
        }

        if (digits <= 2 && (_date.IsComplete || _rest is [':', ..]))
        {
            return TryReadClock((int)number);
        }

        return _date.IsComplete ? TrySetCompactClock(number, digits) : digits <= 4 && _date.TryAdd((int)number, digits);
    }

    private bool TrySetCompactClock(long number, int digits)
    {
        var clock = (int)(digits == 4 ? number * 100 : number);
        return digits is 4 or 6 && TrySetClock(clock / 10_000, clock / 100 % 100, clock % 100);
    }

    private bool TryReadClock(int hour)
    {
        var separator = _rest is ['.', ..] ? '.' : ':';
        var minute = ReadClockPart(separator);
        var isHourAlone = _rest.TrimStart() is ['a' or 'A' or 'p' or 'P', ..];
        return (minute is not null || isHourAlone) && TrySetClock(hour, minute ?? 0, ReadClockPart(separator) ?? 0);
    }

    private int? ReadClockPart(char separator)
    {
        if (_rest is not [var mark, >= '0' and <= '9', ..] || mark != separator)
        {
            return null;
        }

        _rest = _rest[1..];
        return (int)Math.Min(ReadDigits(out _), 99);
    }

    private bool TrySetClock(int hour, int minute, int second)
    {
        var fraction = 0;
        if (_rest is ['.' or ',', >= '0' and <= '9', ..])
        {
            _rest = _rest[(1 + DecimalParser.ReadDecimals(_rest[1..], out fraction))..];
        }

        (_time.Hour, _time.Minute, _time.Microsecond) = (hour, minute, (second * 1_000_000) + fraction);
        var isFirst = !_hasClock;
        _hasClock = true;
        return isFirst && second <= 60;
    }

    private bool TryReadOffset()
    {
        var sign = _rest[0] == '-' ? -1 : 1;
        _rest = _rest[1..];
        var number = ReadDigits(out var digits);
        var (hours, minutes) = digits == 4 ? (number / 100, number % 100) : (number, ReadClockPart(':') ?? 0);
        if (digits is not (1 or 2 or 4) || hours >= 24 || minutes >= 60)
        {
            return false;
        }

        _time.Offset = TimeSpan.FromMinutes(sign * ((hours * 60) + minutes));
        _time.HasUnknownZone = false;

        // A name may follow the offset: "+0100 CET", "+01:00[Europe/Berlin]", "GMT+0100 (Central European Time)".
        _rest = _rest.TrimStart() is ['(', .., ')'] or ['[', .., ']'] ? default : _rest;
        return true;
    }

    private bool TryReadWord()
    {
        var length = 1;
        while (length < _rest.Length && char.IsAsciiLetter(_rest[length]))
        {
            length++;
        }

        var isDotted = _rest is [_, '.', 'm' or 'M', ..];
        var word = _rest[..(isDotted ? 3 : length)];
        _rest = _rest[word.Length..];
        if (word is ['a' or 'A' or 'p' or 'P', 'm' or 'M'] or ['a' or 'A' or 'p' or 'P', '.', _])
        {
            // Some programs put PM after a 24-hour clock.
            var isAfternoon = word[0] is 'p' or 'P';
            _time.Hour = _time.Hour > 12 ? _time.Hour : (_time.Hour % 12) + (isAfternoon ? 12 : 0);
            return _hasClock && (isAfternoon || _time.Hour < 12);
        }

        return MonthAndZoneNames.MonthOf(word) is > 0 and var month
            ? _date.TrySetMonthName(month)
            : MonthAndZoneNames.IsIgnored(word) || TrySetZone(word);
    }

    private bool TrySetZone(ReadOnlySpan<char> word)
    {
        _time.Offset ??= MonthAndZoneNames.OffsetOf(word);
        _time.HasUnknownZone = _time.Offset is null;
        return _hasClock && (!_time.HasUnknownZone || (word.Length is >= 3 and <= 5 && word[^1] == 'T'));
    }
}
