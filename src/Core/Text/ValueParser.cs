using System.Globalization;

namespace Anomaly.Core;

/// <summary>
/// Parses the values of settings. Each method throws a <see cref="FormatException"/> that says what is expected.
/// </summary>
internal static class ValueParser
{
    public static string FilePath(string text) =>
        text.Length > 0 ? text : throw new FormatException("a file must be named");

    public static bool Switch(string text) => text.ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "ON" or "1" => true,
        "FALSE" or "NO" or "OFF" or "0" => false,
        _ => throw new FormatException($"'{text}' is neither true nor false"),
    };

    public static T Choice<T>(string text)
        where T : struct, Enum =>
        WireName.TryParse<T>(text, out var value) ? value : throw NotOneOf(text, WireName.AllOf<T>());

    public static T Named<T>(string text, IReadOnlyList<T> choices, Func<T, string> nameOf)
        where T : class =>
        choices.FirstOrDefault(choice => nameOf(choice).Equals(text, StringComparison.OrdinalIgnoreCase))
        ?? throw NotOneOf(text, choices.Select(nameOf));

    /// <summary>Comma-separated names, returned in the order of <paramref name="choices"/>.</summary>
    public static IReadOnlyList<string> Subset(string text, IReadOnlyList<string> choices)
    {
        var names = text.Split(',', StringSplitOptions.TrimEntries);
        if (names.Except(choices, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
        {
            throw NotOneOf(unknown, choices);
        }

        return [.. choices.Intersect(names, StringComparer.OrdinalIgnoreCase)];
    }

    public static ulong WholeNumber(string text, ulong least, ulong most) =>
        ulong.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var value)
        && value >= least && value <= most
            ? value
            : throw new FormatException($"'{text}' is not a whole number from {least} to {most}");

    /// <summary>Parses "192.0.2.1=1000,192.0.2.2=512". If an exporter is repeated, its last rate is used.</summary>
    public static IReadOnlyDictionary<Address, uint> RatesByExporter(string text)
    {
        var rates = new Dictionary<Address, uint>();
        foreach (var item in text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            if (item.Split('=', StringSplitOptions.TrimEntries) is not [var address, var rate]
                || !Address.TryParse(address, out var exporter))
            {
                throw new FormatException($"'{item}' is not an address and a rate, such as 192.0.2.1=1000");
            }

            rates[exporter] = (uint)WholeNumber(rate, 1, uint.MaxValue);
        }

        return rates;
    }

    public static TimeSpan Duration(string text, string shortest, string longest)
    {
        var seconds = SecondsOf(text);
        return seconds >= SecondsOf(shortest) && seconds <= SecondsOf(longest)
            ? TimeSpan.FromSeconds(seconds.Value)
            : throw new FormatException($"'{text}' is not a duration from {shortest} to {longest}");
    }

    /// <summary>ISO 8601, in UTC unless it has an offset. Export protocols cannot express times after 2105.</summary>
    public static DateTimeOffset Time(string text)
    {
        string[] formats = ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ssK"];
        var isTime = DateTimeOffset.TryParseExact(
            text, formats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time);
        return isTime && time.Year is >= 1971 and <= 2100
            ? time
            : throw new FormatException($"'{text}' is not a time from 1971 to 2100, such as 2026-03-02T14:00Z");
    }

    public static TimeZoneInfo Zone(string text)
    {
        if (TimeZoneInfo.TryFindSystemTimeZoneById(text, out var zone))
        {
            return zone;
        }

        return DateTimeOffset.TryParseExact(text, "zzz", CultureInfo.InvariantCulture, DateTimeStyles.None, out var now)
            ? TimeZoneInfo.CreateCustomTimeZone(text, now.Offset, text, text)
            : throw new FormatException($"'{text}' is not a time zone such as UTC, Europe/Berlin or +02:00");
    }

    private static long? SecondsOf(string text)
    {
        var digits = text.AsSpan().IndexOfAnyExceptInRange('0', '9');
        if (digits <= 0 || !int.TryParse(text.AsSpan(0, digits), CultureInfo.InvariantCulture, out var count))
        {
            return null;
        }

        return text[digits..] switch
        {
            "s" => count,
            "m" or "min" => count * TimeSpan.SecondsPerMinute,
            "h" => count * TimeSpan.SecondsPerHour,
            "d" => count * TimeSpan.SecondsPerDay,
            _ => null,
        };
    }

    private static FormatException NotOneOf(string text, IEnumerable<string> choices) =>
        new($"'{text}' is not one of {string.Join(", ", choices)}");
}
