using Anomaly.Core;

namespace Anomaly.Host.Settings;

/// <summary>Whole numbers and ranges, such as "1-20,25".</summary>
internal static class NumberRangeParser
{
    private const int MaxNumbers = 10_000;

    /// <summary>Returns the numbers in the order given, without duplicates.</summary>
    /// <exception cref="FormatException">The text is invalid; the message says what is expected.</exception>
    public static IReadOnlyList<ulong> Parse(string text, ulong least, ulong most)
    {
        var numbers = text.Split(',', StringSplitOptions.TrimEntries)
            .SelectMany(item => NumbersIn(item, least, most))
            .Take(MaxNumbers + 1)
            .ToList();
        return numbers.Count <= MaxNumbers
            ? [.. numbers.Distinct()]
            : throw new FormatException($"'{text}' is more than {MaxNumbers} numbers");
    }

    private static IEnumerable<ulong> NumbersIn(string item, ulong least, ulong most)
    {
        var ends = item.Split('-', 2, StringSplitOptions.TrimEntries) is [[_, ..], [_, ..]] range ? range : [item];
        var first = ValueParser.WholeNumber(ends[0], least, most);
        var last = ValueParser.WholeNumber(ends[^1], first, most);
        for (var number = first; number < last; number++)
        {
            yield return number;
        }

        yield return last;
    }
}
