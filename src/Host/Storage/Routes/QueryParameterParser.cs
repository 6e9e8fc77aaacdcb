using System.Globalization;
using Anomaly.Core;
using Microsoft.AspNetCore.Http;

namespace Anomaly.Host.Storage.Routes;

/// <summary>Parses query parameters. An empty one counts as absent, and an invalid one returns 400.</summary>
internal static class QueryParameterParser
{
    private static readonly string[] TimeFormats =
        ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK"];

    public static T? Parse<T>(string name, string? text, Func<string, T> parse)
        where T : struct
    {
        try
        {
            return Text(name, text) is { } given ? parse(given) : null;
        }
        catch (FormatException invalid)
        {
            throw Fault(name, invalid.Message);
        }
    }

    /// <summary>
    /// Rejects control characters: PostgreSQL fails on a NUL, which would look like a database outage.
    /// </summary>
    public static string? Text(string name, string? text) => text switch
    {
        null or "" => null,
        _ when text.Any(char.IsControl) => throw Fault(name, "it holds a control character"),
        _ => text,
    };

    public static int? Count(string name, string? text, uint least, uint most) =>
        Parse(name, text, given => (int)ValueParser.WholeNumber(given, least, most));

    /// <summary>Parses a time, or an age such as 6h.</summary>
    public static DateTimeOffset? Time(string name, string? text, DateTimeOffset now) => Parse(name, text, given =>
    {
        if (given[^1] is 's' or 'm' or 'h' or 'd')
        {
            return now - ValueParser.Duration(given, "1s", "3660d");
        }

        // A zone's plus sign that was not percent-encoded arrives as a space.
        var isTime = DateTimeOffset.TryParseExact(
            given.Replace(' ', '+'), TimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal,
            out var time);
        return isTime
            ? time
            : throw new FormatException($"'{given}' is neither a time such as 2026-03-02T14:00Z nor an age such as 6h");
    });

    public static BadHttpRequestException Fault(string name, string cause) => new($"{name}: {cause}");
}
