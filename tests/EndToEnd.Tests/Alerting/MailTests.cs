namespace Anomaly.EndToEnd.Tests.Alerting;

public sealed class MailTests
{
    [LinuxFact]
    public async Task A_mail_goes_through_starttls_and_a_login()
    {
        await using var server = new MailServer();

        var outcome = await TestAlert(server, "Night shift <noc@example.net>,ops@example.net").RunAsync();

        Assert.True(outcome.Status == 0, outcome.Output);
        var (message, mailboxes, isEncrypted) = Assert.Single(server.Mails);
        Assert.Equal(("noc,ops", true), (mailboxes, isEncrypted));
        Assert.StartsWith("[TEST] Test alert", message.Subject);
        Assert.Contains("target: 192.0.2.1", message.TextBody);
    }

    [LinuxFact]
    public async Task A_mailbox_that_is_gone_is_named_and_the_others_get_the_mail()
    {
        await using var server = new MailServer();

        var outcome = await TestAlert(server, "gone@example.net,noc@example.net").RunAsync();

        Assert.Equal(1, outcome.Status);
        Assert.Contains("not for gone@example.net (550)", outcome.Output);
        Assert.Equal("noc", Assert.Single(server.Mails).Mailboxes);
    }

    [LinuxFact]
    public async Task A_wrong_password_is_named_but_not_shown()
    {
        await using var server = new MailServer();
        var program = TestAlert(server);
        program.Variables["ANOMALY_SMTP_PASSWORD"] = "hush";

        var outcome = await program.RunAsync();

        Assert.Equal(1, outcome.Status);
        Assert.Contains("refused the login", outcome.Output);
        Assert.DoesNotContain("hush", outcome.Output + outcome.Error);
    }

    [Theory]
    [InlineData(false, "STARTTLS")]
    [InlineData(true, "certificate")]
    public async Task No_password_goes_to_a_server_without_tls_or_with_an_unknown_certificate(bool hasTls, string cause)
    {
        await using var server = new MailServer(hasTls);
        var program = TestAlert(server);
        program.Variables.Remove("SSL_CERT_FILE");

        var outcome = await program.RunAsync();

        Assert.Equal(1, outcome.Status);
        Assert.Contains(cause, outcome.Output);
        Assert.Empty(server.Logins);
    }

    private static AnomalyProcess TestAlert(MailServer server, string to = "noc@example.net") =>
        new("test-alert", "--smtp", $"{server.Endpoint}", "--smtp-user", MailServer.User, "--mail-to", to)
        {
            Variables = { ["ANOMALY_SMTP_PASSWORD"] = MailServer.Password, ["SSL_CERT_FILE"] = server.CertificateFile },
        };

    private sealed class LinuxFactAttribute : FactAttribute
    {
        public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "Only Linux honours SSL_CERT_FILE.";
    }
}
