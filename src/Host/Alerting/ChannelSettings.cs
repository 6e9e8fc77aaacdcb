using System.Net;
using Anomaly.Alerting.Channels;
using Anomaly.Core;
using Anomaly.Host.Settings;
using MimeKit;

namespace Anomaly.Host.Alerting;

/// <summary>The settings of the alert channels, and the code that creates the channels from them.</summary>
internal static class ChannelSettings
{
    private const int ImplicitTlsPort = 465;

    private static readonly Setting<IReadOnlyList<Uri>> Webhooks = UrlList("webhook", "Post alerts here as JSON.");

    private static readonly Setting<string?> WebhookToken = new(
        "webhook-token", "TOKEN", "A bearer token for the webhooks.", null, ChannelAddressParser.Token);

    private static readonly Setting<IReadOnlyList<Uri>> Slack = UrlList("slack", "A Slack incoming webhook.");

    private static readonly Setting<IReadOnlyList<Uri>> Alertmanagers =
        UrlList("alertmanager", "A Prometheus Alertmanager, such as http://127.0.0.1:9093.");

    private static readonly Setting<IReadOnlyList<Uri>> Syslog = new(
        "syslog", "udp|tcp://HOST:PORT", "Send alerts to this syslog server. Repeatable.",
        [], ChannelAddressParser.SyslogServers)
    { IsList = true };

    private static readonly Setting<SyslogFacility> Facility = new(
        "syslog-facility", "NAME", "daemon, user, or local0 to local7. Default: daemon.",
        SyslogFacility.Daemon, ValueParser.Choice<SyslogFacility>);

    private static readonly Setting<IReadOnlyList<MailboxAddress>> MailTo = new(
        "mail-to", "ADDRESS,...", "Mail alerts to these addresses, through --smtp.", [], ChannelAddressParser.Mailboxes)
    { IsList = true };

    private static readonly Setting<MailboxAddress?> MailFrom = new(
        "mail-from", "ADDRESS", "The sender of the mails. Default: the first recipient.",
        null, ChannelAddressParser.Mailbox);

    private static readonly Setting<Uri?> Smtp = new(
        "smtp", "HOST:PORT", "The mail server. Default port: 587.", null, ChannelAddressParser.MailServer);

    private static readonly Setting<MailSecurity?> SmtpSecurity = new(
        "smtp-security", "starttls|tls|none", "Default: tls on port 465, otherwise starttls.",
        null, text => ValueParser.Choice<MailSecurity>(text));

    private static readonly Setting<string?> SmtpUser = new(
        "smtp-user", "NAME", "The login at the mail server.", null, text => text);

    private static readonly Setting<string?> SmtpPassword = new(
        "smtp-password", "PASSWORD", "The SMTP password. Other users can see flags: prefer the file or the variable.",
        null, text => text);

    public static IReadOnlyList<ISetting> All { get; } =
    [
        Webhooks, WebhookToken, Slack, Alertmanagers, Syslog, Facility,
        MailTo, MailFrom, Smtp, SmtpSecurity, SmtpUser, SmtpPassword,
    ];

    public static IEnumerable<string> Check(SettingValues settings)
    {
        var server = settings.Get(Smtp);
        if (server is null != (settings.Get(MailTo).Count == 0))
        {
            yield return "mail needs both smtp, the server, and mail-to, the recipients";
        }

        if (settings.Get(SmtpUser) is null != settings.Get(SmtpPassword) is null)
        {
            yield return "a login at the mail server needs both smtp-user and smtp-password";
        }

        if (settings.Get(SmtpPassword) is not null
            && settings.Get(SmtpSecurity) == MailSecurity.None
            && server is { IsLoopback: false })
        {
            yield return "smtp-security none would send smtp-password over the network in the clear; use starttls";
        }
    }

    public static IReadOnlyList<IAlertChannel> ChannelsOf(SettingValues settings, TimeProvider clock)
    {
        IAlertChannel[] channels =
        [
            .. settings.Get(Webhooks).Select(url => new WebhookChannel(url, settings.Get(WebhookToken), clock)),
            .. settings.Get(Slack).Select(url => new SlackChannel(url, clock)),
            .. settings.Get(Alertmanagers).Select(url => new AlertmanagerChannel(url, clock)),
            .. settings.Get(Syslog).Select(server => new SyslogChannel(server, settings.Get(Facility))),
            .. settings.Get(Smtp) is { } smtp ? [MailChannelOf(smtp, settings)] : Array.Empty<MailChannel>(),
        ];
        return [.. channels.DistinctBy(channel => channel.Name)];
    }

    private static MailChannel MailChannelOf(Uri server, SettingValues settings)
    {
        var usual = server.Port == ImplicitTlsPort ? MailSecurity.Tls : MailSecurity.Starttls;
        var to = settings.Get(MailTo);
        return new MailChannel(server, settings.Get(SmtpSecurity) ?? usual, settings.Get(MailFrom) ?? to[0])
        {
            To = to,
            Login = settings.Get(SmtpUser) is { } user ? new NetworkCredential(user, settings.Get(SmtpPassword)) : null,
        };
    }

    private static Setting<IReadOnlyList<Uri>> UrlList(string name, string description) =>
        new(name, "URL", $"{description} Repeatable.", [], ChannelAddressParser.Urls) { IsList = true };
}
