using System.Text.RegularExpressions;
using MimeKit;

namespace Anomaly.Alerting.Channels;

/// <summary>Parses the channels' settings. Error messages never quote text that may contain a secret.</summary>
internal static partial class ChannelAddressParser
{
    private const int SyslogPort = 514;
    private const int SubmissionPort = 587;

    public static IReadOnlyList<Uri> Urls(string text) =>
    [
        .. CommaBeforeUrl().Split(text).Select(item => item.Trim()).Where(item => item.Length > 0).Select(UrlOf),
    ];

    public static IReadOnlyList<Uri> SyslogServers(string text) =>
    [
        .. text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(item =>
            ServerOf(item.Contains("://", StringComparison.Ordinal) ? item : $"udp://{item}", SyslogPort)
                is { Scheme: "udp" or "tcp" } server
                ? server
                : throw new FormatException("expected a server such as udp://192.0.2.9:514 or tcp://logs.example")),
    ];

    public static Uri MailServer(string text) => ServerOf($"smtp://{text}", SubmissionPort)
        ?? throw new FormatException("expected a host and a port, such as mail.example.net:587");

    public static IReadOnlyList<MailboxAddress> Mailboxes(string text) =>
        !text.Any(char.IsControl)
        && InternetAddressList.TryParse(text, out var list)
        && list.All(each => each is MailboxAddress { Domain.Length: > 0 })
            ? [.. list.Mailboxes]
            : throw new FormatException($"'{text}' is not a mail address such as noc@example.net");

    public static MailboxAddress Mailbox(string text) =>
        Mailboxes(text) is [var only] ? only : throw new FormatException($"'{text}' is not one mail address");

    public static string Token(string text) => text.Length > 0 && !text.AsSpan().ContainsAnyExceptInRange('!', '~')
        ? text
        : throw new FormatException("a token is printable ASCII without spaces");

    private static Uri UrlOf(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https"
            ? url
            : throw new FormatException("expected a URL that begins with https:// or http://");

    private static Uri? ServerOf(string text, int usualPort)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out var server)
            || server is not { Host.Length: > 0, UserInfo: "", PathAndQuery: "/", Fragment: "", Port: not 0 })
        {
            return null;
        }

        return server.Port < 0 ? new UriBuilder(server) { Port = usualPort }.Uri : server;
    }

    /// <summary>Splits only before the next URL, because a URL may itself contain commas.</summary>
    [GeneratedRegex(@",(?=\s*[A-Za-z]+://)")]
    private static partial Regex CommaBeforeUrl();
}
