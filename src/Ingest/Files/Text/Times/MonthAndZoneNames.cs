using System.Globalization;

namespace Anomaly.Ingest;

/// <summary>The words in written times: English months and weekdays, and the abbreviations of zones.</summary>
internal static class MonthAndZoneNames
{
    private const int ShortestName = 3;

    private static readonly string[] Months = DateTimeFormatInfo.InvariantInfo.MonthNames;
    private static readonly string[] Weekdays = DateTimeFormatInfo.InvariantInfo.DayNames;
    private static readonly string[] Fillers = ["T", "at", "of", "st", "nd", "rd", "th"];

    // CST, CDT, IST and BST are left out: each stands for several zones.
    private static readonly (string Name, int Hours)[] Zones =
    [
        ("Z", 0), ("UTC", 0), ("GMT", 0), ("UT", 0), ("WET", 0), ("WEST", 1), ("CET", 1), ("CEST", 2), ("MEZ", 1),
        ("MESZ", 2), ("EET", 2), ("EEST", 3), ("MSK", 3), ("SGT", 8), ("HKT", 8), ("JST", 9), ("KST", 9), ("AEST", 10),
        ("AEDT", 11), ("NZST", 12), ("NZDT", 13), ("EST", -5), ("EDT", -4), ("MST", -7), ("MDT", -6), ("PST", -8),
        ("PDT", -7),
    ];

    /// <summary>From 1; zero for another word.</summary>
    public static int MonthOf(ReadOnlySpan<char> word) => IndexOf(Months, word, ShortestName) + 1;

    public static bool IsIgnored(ReadOnlySpan<char> word)
    {
        var filler = IndexOf(Fillers, word, shortest: 1);
        return (filler >= 0 && Fillers[filler].Length == word.Length) || IndexOf(Weekdays, word, ShortestName) >= 0;
    }

    public static TimeSpan? OffsetOf(ReadOnlySpan<char> word)
    {
        foreach (var (name, hours) in Zones)
        {
            if (word.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return TimeSpan.FromHours(hours);
            }
        }

        return null;
    }

    private static int IndexOf(string[] names, ReadOnlySpan<char> beginning, int shortest)
    {
        for (var index = 0; index < names.Length && beginning.Length >= shortest; index++)
        {
            if (names[index].AsSpan().StartsWith(beginning, StringComparison.OrdinalIgnoreCase))
            {
                return index;
            }
        }

        return -1;
    }
}
