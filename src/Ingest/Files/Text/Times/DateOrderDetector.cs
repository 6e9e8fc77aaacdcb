using System.Globalization;
using System.Text.RegularExpressions;

namespace Anomaly.Ingest;

/// <summary>Detects, once for each file, whether 01/02/2026 is in January or February.</summary>
internal sealed partial class DateOrderDetector(DateOrder? stated)
{
    private const int Months = 12;
    private const int LongestMonth = 31;

    private DateOrder? _found;
    private InputContent? _content;
    private InputProblemLog? _problems;

    public void Begin(InputContent content, InputProblemLog problems) =>
        (_found, _content, _problems) = (null, content, problems);

    public DateOrder OrderOf(int first, int second, NumericDateFormat format, ReadOnlySpan<char> text)
    {
        if ((stated ?? (_found ??= ShownBy(first, second))) is { } known)
        {
            return known;
        }

        // Either order gives the same date, or none.
        if (first == second || first is < 1 or > Months || second is < 1 or > Months)
        {
            return DateOrder.Dmy;
        }

        _found = ScanFile(format) ?? (format.Separator == '.' ? DateOrder.Dmy : null);
        var place = _content is null ? "" : $"{_content.Name}:{_problems?.Position}: ";
        return _found ?? throw new InputException(
            $"{place}cannot tell the day from the month in {PrintableText.Quote(text)}; pass --date-order dmy|mdy");
    }

    private static DateOrder? ShownBy(int first, int second) => (first, second) switch
    {
        ( > Months and <= LongestMonth, >= 1 and <= Months) => DateOrder.Dmy,
        ( >= 1 and <= Months, > Months and <= LongestMonth) => DateOrder.Mdy,
        _ => null,
    };

    private static DateOrder? ShownIn(ReadOnlySpan<char> lines, NumericDateFormat format)
    {
        Span<Range> parts = stackalloc Range[3];
        foreach (var match in NumericDate().EnumerateMatches(lines))
        {
            var date = lines.Slice(match.Index, match.Length);
            if (date.Split(parts, format.Separator) == parts.Length
                && date[parts[2]].Length == format.YearDigits
                && ShownBy(NumberOf(date[parts[0]]), NumberOf(date[parts[1]])) is { } order)
            {
                return order;
            }
        }

        return null;
    }

    private static int NumberOf(ReadOnlySpan<char> digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    // The checks before and after the date keep parts of addresses, paths and identifiers from matching.
    [GeneratedRegex(@"(?<![\w./:-])[0-9]{1,2}[./-][0-9]{1,2}[./-][0-9]{2,4}(?=[\s,;|""T])")]
    private static partial Regex NumericDate();

    private DateOrder? ScanFile(NumericDateFormat format)
    {
        if (_content?.Reopen is not { } reopen)
        {
            return _content?.FirstLines.Select(line => ShownIn(line + '\n', format)).FirstOrDefault(o => o is not null);
        }

        using var again = reopen();
        using var lines = new BoundedLineReader(again);
        var block = new char[BoundedLineReader.MaxLineLength + 1];
        while (lines.Read(block.AsSpan()) is > 0 and var length)
        {
            if (ShownIn(block.AsSpan(0, length), format) is { } order)
            {
                return order;
            }
        }

        return null;
    }
}
