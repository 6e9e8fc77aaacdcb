using System.Security.Cryptography;
using System.Text;
using Anomaly.Core;
using Anomaly.Host.Settings;

namespace Anomaly.Host.Api;

/// <summary>A bearer token and the name of its holder. Error messages never contain the secret.</summary>
internal sealed class ApiToken(string name, string secret)
{
    private const int MinSecretLength = 16;

    private readonly byte[] _digest = DigestOf(secret);

    public string Name => name;

    public string Secret => secret;

    public static IReadOnlyList<ApiToken> ParseList(string text) =>
    [
        .. text
            .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select((item, index) => Parse(item, $"token {index + 1}")),
    ];

    public static IReadOnlyList<ApiToken> ReadFile(string path)
    {
        var tokens = ReferencedFileReader.Read(ValueParser.FilePath(path))
            .Split('\n', StringSplitOptions.TrimEntries)
            .Index()
            .Where(line => line.Item is [not '#', ..])
            .Select(line => Parse(line.Item, $"{path}:{line.Index + 1}: the token"))
            .ToList();
        return tokens.Count > 0 ? tokens : throw new FormatException($"{path} holds no token");
    }

    /// <summary>
    /// Compares hashes in constant time, so timing reveals neither the secret's length nor its prefix.
    /// </summary>
    public bool Matches(string offered) => CryptographicOperations.FixedTimeEquals(_digest, DigestOf(offered));

    private static ApiToken Parse(string text, string place)
    {
        var parts = text.Split(':', 2, StringSplitOptions.TrimEntries);
        var (holder, value) = (parts.Length == 2 ? parts[0] : "token", parts[^1]);
        if (holder.Length == 0 || !holder.All(each => char.IsAsciiLetterOrDigit(each) || "-_.@".Contains(each)))
        {
            throw new FormatException($"{place} needs a plain name before its colon, as in alice:SECRET");
        }

        return value.Length >= MinSecretLength && value.All(each => char.IsBetween(each, '!', '~'))
            ? new ApiToken(holder, value)
            : throw new FormatException(
                $"{place} needs at least {MinSecretLength} ASCII characters and no space; "
                + "'openssl rand -hex 24' makes one");
    }

    private static byte[] DigestOf(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));
}
