using MimeKit;

namespace Anomaly.Alerting.Channels;

/// <summary>Formats an alert as a plain-text mail. The mails of one incident form a thread.</summary>
internal static class AlertMail
{
    public static MimeMessage Of(Alert alert, MailboxAddress from, IReadOnlyList<MailboxAddress> to)
    {
        var headline = AlertText.HeadlineOf(alert);
        var body = new TextPart("plain") { Text = $"{headline}\n\n{AlertText.DetailsOf(alert)}\n" };

        // A mail client would decode "=?...?=" in a header, which could restore the removed control characters.
        var subject = headline.Replace("=?", "= ?", StringComparison.Ordinal);
        var message = new MimeMessage([from], to, subject, body)
        {
            Date = alert.Time,
            MessageId = IdOf(alert.Id, from),
        };
        message.Headers.Add("Auto-Submitted", "auto-generated");
        if (alert.Event is AlertEvent.Escalated or AlertEvent.Ended)
        {
            var opening = IdOf($"{alert.Field("id")}.1", from);
            message.InReplyTo = opening;
            message.References.Add(opening);
        }

        return message;
    }

    private static string IdOf(string alert, MailboxAddress from) =>
        $"anomaly.{Uri.EscapeDataString(alert)}@{from.Domain}";
}
