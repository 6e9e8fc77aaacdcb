using System.Net;
using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;

namespace Anomaly.Alerting.Channels;

internal enum MailSecurity
{
    Starttls,
    Tls,
    None,
}

/// <summary>Sends alerts through one SMTP server, with a new connection for each alert.</summary>
internal sealed class MailChannel(Uri server, MailSecurity security, MailboxAddress from) : IAlertChannel
{
    private const int MaxReplyLength = 200;

    public string Name { get; } = ChannelName.Of("mail", server);

    public required IReadOnlyList<MailboxAddress> To { get; init; }

    public NetworkCredential? Login { get; init; }

    public async Task SendAsync(Alert alert, CancellationToken cancellation)
    {
        // The certificate revocation list may be unreachable during the flood that this alert reports.
        using var client = new LenientSmtpClient { CheckCertificateRevocation = false };
        using var message = AlertMail.Of(alert, from, To);
        try
        {
            await client.ConnectAsync(server.IdnHost, server.Port, OptionsOf(security), cancellation);
            if (Login is not null)
            {
                await client.AuthenticateAsync(Login, cancellation);
            }

            await client.SendAsync(message, cancellation);
        }
        catch (Exception failure) when (ErrorOf(failure) is { } refusal)
        {
            throw refusal;
        }

        // The server has accepted the mail, so a failure of QUIT does not matter.
        await client.DisconnectAsync(quit: true, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (client.Refused.Count > 0)
        {
            throw Permanent($"the server took the mail, but not for {string.Join(", ", client.Refused)}");
        }
    }

    private static SecureSocketOptions OptionsOf(MailSecurity security) => security switch
    {
        MailSecurity.Starttls => SecureSocketOptions.StartTls,
        MailSecurity.Tls => SecureSocketOptions.SslOnConnect,
        _ => SecureSocketOptions.None,
    };

    private static DeliveryException? ErrorOf(Exception failure) => failure switch
    {
        SmtpCommandException reply => new DeliveryException(
            $"the server answered {(int)reply.StatusCode} {AlertText.OneLine(reply.Message, MaxReplyLength)}")
        {
            IsPermanent = (int)reply.StatusCode >= 500,
        },
        AuthenticationException { InnerException: SmtpCommandException reply } when (int)reply.StatusCode < 500 =>
            new DeliveryException($"the server cannot check the login now ({(int)reply.StatusCode})"),
        AuthenticationException => Permanent("the server refused the login; check smtp-user and smtp-password"),
        MailKit.ServiceNotAuthenticatedException => Permanent("the server wants smtp-user and smtp-password"),
        NotSupportedException unsupported => Permanent($"{unsupported.Message} Check smtp-security and smtp-user"),
        _ => null,
    };

    private static DeliveryException Permanent(string cause) => new(cause) { IsPermanent = true };
}
