using System.Text;
using Anomaly.Alerting.Channels;
using MimeKit;
using static Anomaly.Alerting.Tests.AlertingFixture;

namespace Anomaly.Alerting.Tests;

public sealed class MailTextTests
{
    private static readonly MailboxAddress Noc = MailboxAddress.Parse("noc@example.net");

    [Fact]
    public void Text_makes_no_header_of_its_own()
    {
        var alert = AlertOf(Flood() with { Summary = "Zürich\r\nBcc: x@example.org =?utf-8?q?=0A?=" });
        using var written = AlertMail.Of(alert, Noc, [Noc]);

        using var wire = new MemoryStream(Encoding.UTF8.GetBytes(written.ToString()));
        using var read = MimeMessage.Load(wire);

        Assert.Equal("[WARNING] Zürich  Bcc: x@example.org = ?utf-8?q?=0A?=", read.Subject);
        Assert.Empty(read.Bcc);
    }

    [Fact]
    public async Task The_end_is_a_reply_to_the_opening()
    {
        await using var fixture = new AlertingFixture();
        fixture.Process(Flood(), Ended(Flood()));

        var mails = fixture.Deliveries.Select(delivery => AlertMail.Of(delivery.Alert, Noc, [Noc])).ToList();

        Assert.Equal("[ENDED] SYN flood at 100.64.3.7", mails[1].Subject);
        Assert.Equal(mails[0].MessageId, mails[1].InReplyTo);
    }
}
