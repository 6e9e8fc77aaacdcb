using System.Net;
using System.Net.Sockets;

namespace Anomaly.Host.Tests.Alerting;

public sealed class TestAlertTests
{
    [Fact]
    public async Task Each_channel_of_the_file_gets_the_alert_once()
    {
        using var receiver = new WebReceiver();
        using var scratch = new ScratchFolder();
        var (url, file) = (receiver.Url, scratch.PathOf("anomaly.yaml"));
        await File.WriteAllTextAsync(file, $"""
            webhook: ["{url}/a?to=x,y", "{url}/b", "{url}/b"]
            slack: {url}/c
            alert-limit: 5
            """);

        var output = await new InProcessCli().OutputAsync("test-alert", "--config", file);

        Assert.Matches(@"^((webhook|slack)-[0-9a-f]{6} \(127.0.0.1:\d+\) +sent\n){3}$", output);
        Assert.Equal(["/a?to=x,y", "/b", "/c"], receiver.Posts.Select(post => post.Path).Order());
    }

    [Fact]
    public async Task A_failure_is_named_without_the_secret_and_stops_no_other_channel()
    {
        using var good = new WebReceiver();
        using var bad = new WebReceiver { Status = 403 };
        using var deaf = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        deaf.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var login = bad.Url.Replace("//", "//me:hush%21@", StringComparison.Ordinal);

        var outcome = await new InProcessCli().RunAsync(
            "test-alert", "--webhook", $"{login}/hush", "--webhook", good.Url,
            "--slack", $"http://{deaf.LocalEndPoint}/hush", "--syslog", $"tcp://{deaf.LocalEndPoint}");

        Assert.Equal((1, "anomaly: 3 of 4 channels failed\n"), (outcome.Status, outcome.Error));
        Assert.Collection(
            outcome.Output.TrimEnd().Split('\n'),
            line => Assert.EndsWith("failed: the receiver answered HTTP 403; check the credentials", line),
            line => Assert.EndsWith(" sent", line),
            line => Assert.Contains("refused", line),
            line => Assert.Contains("refused", line));
        Assert.DoesNotContain("hush", outcome.Output);
        Assert.Equal($"Basic {Convert.ToBase64String("me:hush!"u8)}", Assert.Single(bad.Posts).Authorization);
    }

    [Theory]
    [InlineData("", "no channel is configured")]
    [InlineData("--slack hooks.example/hush", "--slack: expected a URL")]
    [InlineData("--syslog tls://logs.example", "--syslog: expected a server")]
    [InlineData("--smtp me:hush@mail.example", "--smtp: expected a host and a port")]
    [InlineData("--mail-to noc@example.net", "mail needs both")]
    [InlineData("--mail-to noc", "'noc' is not a mail address")]
    [InlineData("--mail-to noc@example.net\r\nBcc:x@example.net", "--mail-to: ")]
    [InlineData("--smtp-password hush", "needs both smtp-user and smtp-password")]
    [InlineData("--smtp mail.example --smtp-security none --smtp-password hush", "in the clear")]
    public async Task Faulty_settings_are_refused_without_quoting_a_secret(string line, string fault)
    {
        var flags = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);

        var outcome = await new InProcessCli().RunAsync(["test-alert", .. flags]);

        Assert.Equal(2, outcome.Status);
        Assert.Contains(fault, outcome.Error);
        Assert.DoesNotContain("hush", outcome.Error);
    }
}
