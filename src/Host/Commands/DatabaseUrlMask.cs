using System.Text.RegularExpressions;

namespace Anomaly.Host.Commands;

/// <summary>Hides PostgreSQL URLs in messages that quote arguments, because a URL may hold a password.</summary>
internal static partial class DatabaseUrlMask
{
    public static string Apply(string message) => Url().Replace(message, "postgres://...");

    [GeneratedRegex(@"postgres(ql)?://.*?(?='\.?$|$)", RegexOptions.IgnoreCase)]
    private static partial Regex Url();
}
