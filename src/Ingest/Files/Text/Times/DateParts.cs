namespace Anomaly.Ingest;

/// <summary>The numbers of a date in the order written, and its month if that is a word.</summary>
internal struct DateParts
{
    private (int Value, int Digits) _first;
    private (int Value, int Digits) _second;
    private (int Value, int Digits) _third;
    private int _count;
    private int _namedMonth;
    private char _separator;

    public readonly bool IsEmpty => _count == 0 && _namedMonth == 0;

    public readonly bool IsComplete => _count == (_namedMonth == 0 ? 3 : 2);

    public void RecordSeparator(char mark) => _separator = _count == 1 && _separator == default ? mark : _separator;

    public bool TryAdd(int value, int digits)
    {
        (_first, _second, _third) = (_second, _third, (value, digits));
        return ++_count <= 3;
    }

    public bool TrySetMonthName(int month)
    {
        var isFirst = _namedMonth == 0;
        _namedMonth = month;
        return isFirst;
    }

    public void SetCompact(int date) =>
        (_first, _second, _third, _count) = ((date / 10_000, 4), (date / 100 % 100, 2), (date % 100, 2), 3);

    public readonly bool TryArrange(ref FreeFormTime time)
    {
        var named = (Value: _namedMonth, Digits: 2);
        var (year, month, day) = (_namedMonth > 0, _first.Digits, _second.Digits) switch
        {
            (true, _, 4) => (_second, named, _third),
            (true, _, _) => (_third, named, _second),
            (false, 4, _) => (_first, _second, _third),
            _ => (_third, _second, _first),
        };
        var century = year.Digits == 4 ? 0 : year.Value < 70 ? 2000 : 1900;
        (time.Year, time.Month, time.Day) = (century + year.Value, month.Value, day.Value);
        time.NumericFormat =
            _namedMonth == 0 && _first.Digits != 4 ? new NumericDateFormat(_separator, year.Digits) : null;
        return IsComplete && year.Digits is 2 or 4 && time.Year >= 1 && month.Digits <= 2 && day.Digits <= 2;
    }
}
