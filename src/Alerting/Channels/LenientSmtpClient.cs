using MailKit.Net.Smtp;
using MimeKit;

namespace Anomaly.Alerting.Channels;

/// <summary>An SMTP client that still sends to the other recipients when the server rejects one.</summary>
internal sealed class LenientSmtpClient : SmtpClient
{
    private SmtpStatusCode _mildestRejection = SmtpStatusCode.TransactionFailed;

    public List<string> Refused { get; } = [];

    protected override void OnRecipientNotAccepted(MimeMessage message, MailboxAddress mailbox, SmtpResponse response)
    {
        Refused.Add($"{mailbox.Address} ({(int)response.StatusCode})");
        _mildestRejection = response.StatusCode < _mildestRejection ? response.StatusCode : _mildestRejection;
    }

    protected override void OnNoRecipientsAccepted(MimeMessage message) => throw new SmtpCommandException(
        SmtpErrorCode.RecipientNotAccepted, _mildestRejection, $"and took no recipient: {string.Join(", ", Refused)}");
}
