using System.Text.RegularExpressions;

namespace Anomaly.Storage.Sql;

/// <summary>Splits a postgres:// URL into libpq's keywords. System.Uri takes no host lists or folders.</summary>
internal static partial class PostgresUrl
{
    private const string Expected = "expected postgres://USER:PASSWORD@HOST:PORT,HOST:PORT/DATABASE, "
        + "with any of @ / ? # in the password percent-encoded";

    /// <returns>The decoded values. "host" and "port" are lists with commas. An option overrides the rest.</returns>
    /// <exception cref="FormatException">Says what is expected, and quotes nothing.</exception>
    public static Dictionary<string, string> KeywordsOf(string text)
    {
        var url = Url().Match(text.Trim());
        var hosts = url.Groups["hosts"].Value.Split(',').Select(host => HostAndPort().Match(host)).ToList();
        if (!url.Success || !hosts.TrueForAll(host => host.Success))
        {
            throw new FormatException(Expected);
        }

        var keywords = new Dictionary<string, string>
        {
            ["user"] = Decoded(url, "user"),
            ["password"] = Decoded(url, "password"),
            ["dbname"] = Decoded(url, "dbname"),
            ["host"] = string.Join(',', hosts.Select(host => Decoded(host, "host"))),
            ["port"] = string.Join(',', hosts.Select(host => Decoded(host, "port"))),
        };
        foreach (var option in url.Groups["options"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            var parts = option.Split('=', 2).Select(Uri.UnescapeDataString).ToArray();
            var (keyword, value) = parts is [var name, var given] ? (name, given) : ("", option);
            keywords[keyword.ToLowerInvariant()] = value;
        }

        // After a wrong separator the password would be part of a name, and errors show names.
        if (keywords.Any(each => each.Key != "password" && HoldsPassword(each.Value)))
        {
            throw new FormatException("the URL's options must begin with ? and be separated by &");
        }

        return keywords;
    }

    private static bool HoldsPassword(string value) => value.Contains("password=", StringComparison.OrdinalIgnoreCase);

    private static string Decoded(Match match, string part) => Uri.UnescapeDataString(match.Groups[part].Value);

    [GeneratedRegex(
        """
        ^postgres(ql)?://
        ( (?<user>[^:@/?\#]*) (:(?<password>[^@/?\#]*))? @ )?
        (?<hosts>[^@/?\#]*)
        ( /(?<dbname>[^@?\#]*) )?
        ( \?(?<options>[^\#]*) )?$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex Url();

    [GeneratedRegex(@"^(\[(?<host>[^\]]+)\]|(?<host>[^:\[\]\s]*))(:(?<port>[0-9]*))?$")]
    private static partial Regex HostAndPort();
}
