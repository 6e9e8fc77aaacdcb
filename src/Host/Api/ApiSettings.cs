using System.Globalization;
using System.Net;
using Anomaly.Core;
using Anomaly.Host.Settings;

namespace Anomaly.Host.Api;

internal static class ApiSettings
{
    public static readonly Setting<IPEndPoint> Http = new(
        "http", "HOST:PORT", "The HTTP API's address. Needs a token unless on loopback. Default: 127.0.0.1:8080.",
        new IPEndPoint(IPAddress.Loopback, 8080), ParseEndpoint);

    public static readonly Setting<IReadOnlyList<ApiToken>> FullTokens = new(
        "token", "[NAME:]SECRET,...", "Bearer tokens with full access. Prefer a variable or a file to this flag.",
        [], ApiToken.ParseList)
    { IsList = true };

    public static readonly Setting<IReadOnlyList<ApiToken>> FullTokenFile = new(
        "token-file", "FILE", "A file of full-access tokens, one per line.",
        [], ApiToken.ReadFile);

    public static readonly Setting<IReadOnlyList<ApiToken>> ReadTokens = new(
        "read-token", "[NAME:]SECRET,...", "Bearer tokens that may only read.",
        [], ApiToken.ParseList)
    { IsList = true };

    public static readonly Setting<IReadOnlyList<ApiToken>> ReadTokenFile = new(
        "read-token-file", "FILE", "A file of read-only tokens, one per line.",
        [], ApiToken.ReadFile);

    public static readonly Setting<string?> Certificate = new(
        "https-certificate", "FILE", "The service's PEM certificate, followed by its chain. Turns HTTPS on.",
        null, ValueParser.FilePath);

    public static readonly Setting<string?> Key = new(
        "https-key", "FILE", "The certificate's PEM key. Default: in the certificate's file.",
        null, ValueParser.FilePath);

    public static IReadOnlyList<ISetting> Tokens { get; } = [FullTokens, FullTokenFile, ReadTokens, ReadTokenFile];

    public static IReadOnlyList<ApiToken> FullTokensOf(SettingValues settings) =>
        [.. settings.Get(FullTokens), .. settings.Get(FullTokenFile)];

    public static IReadOnlyList<ApiToken> ReadTokensOf(SettingValues settings) =>
        [.. settings.Get(ReadTokens), .. settings.Get(ReadTokenFile)];

    private static IPEndPoint ParseEndpoint(string text)
    {
        var colon = text.LastIndexOf(':');
        return colon >= 0
            && AddressOf(text[..colon]) is { } address
            && ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var port)
                ? new IPEndPoint(address, port)
                : throw new FormatException(
                    $"'{text}' is not an address and a port, such as 127.0.0.1:8080 or [::]:8080");
    }

    private static IPAddress? AddressOf(string host)
    {
        if (host.Equals("localhost", StringComparison.OrdinalIgnoreCase))
        {
            return IPAddress.Loopback;
        }

        // IPAddress.TryParse alone would accept "80" as an IPv4 address, and the "::1" of "::1:80".
        var isPlain = host is ['[', .., ']'] || (host.AsSpan().Count('.') == 3 && !host.Contains(':'));
        return isPlain && IPAddress.TryParse(host, out var address) ? address : null;
    }
}
