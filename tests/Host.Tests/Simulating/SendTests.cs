using System.Net;
using System.Net.Sockets;
using Anomaly.Host.Simulating;
using Anomaly.Simulation;

namespace Anomaly.Host.Tests;

public sealed class SendTests : IDisposable
{
    private readonly UdpClient _collector = new(new IPEndPoint(IPAddress.Loopback, 0));

    private string Address => $"{_collector.Client.LocalEndPoint}";

    public void Dispose() => _collector.Dispose();

    [Fact]
    public async Task The_collector_gets_the_links_datagrams_and_the_command_ends()
    {
        var link = Scenarios.Mixed(new LinkOptions { Duration = TimeSpan.FromMinutes(1), RecordsPerMinute = 30 });
        var expected = ExportEncoder.Encode(link.Flows(), ExportFormat.Ipfix).ToList();

        var outcome = await new InProcessCli().RunAsync(
            "simulate", "--start", "2026-03-02T09:00Z", "--duration", "1m", "--records-per-minute", "30",
            "--send", Address, "--rate", "1000");

        Assert.Equal((0, ""), (outcome.Status, outcome.Output));
        Assert.Contains($"sent {link.Flows().Count()} records in {expected.Count} datagrams", outcome.Error);
        using var timeout = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        foreach (var datagram in expected)
        {
            Assert.Equal(datagram.Payload, (await _collector.ReceiveAsync(timeout.Token)).Buffer);
        }
    }

    [Fact]
    public async Task An_inputs_flows_are_never_sent()
    {
        var outcome = await new InProcessCli().RunAsync("simulate", TestInputs.SamplePath, "--send", Address);

        Assert.Equal((2, 0), (outcome.Status, _collector.Available));
        Assert.Contains("only simulated flows", outcome.Error);
    }

    [Theory]
    [InlineData(10u, new[] { 0, 0, 2, 2.5 })]
    [InlineData(null, new[] { 1, 1, 7, 60.0 })]
    public void Datagrams_are_due_at_the_rate_or_else_at_their_own_times(uint? rate, double[] seconds)
    {
        var pace = new SendSchedule(rate, DateTimeOffset.FromUnixTimeSeconds(100));
        (int Second, int Records)[] datagrams = [(101, 0), (101, 20), (107, 5), (160, 1)];

        var due = datagrams.Select(each => pace.Next(new(each.Second * 1000, default, [], each.Records)));

        Assert.Equal(seconds, due.Select(time => time.TotalSeconds));
    }

    [Theory]
    [InlineData("127.0.0.1:2055", "127.0.0.1")]
    [InlineData("[::1]:2055", "[::1]")]
    [InlineData("localhost:2055", "localhost")]
    public void A_collector_is_a_host_and_a_port(string text, string host) =>
        Assert.Equal(new CollectorAddress(host, 2055), CollectorAddress.Parse(text));

    [Theory]
    [InlineData("2055")]
    [InlineData(":2055")]
    [InlineData("::1:2055")]
    [InlineData("127.0.0.1:0")]
    [InlineData("127.0.0.1:65536")]
    public void No_part_of_a_collector_is_guessed(string text) =>
        Assert.Throws<FormatException>(() => CollectorAddress.Parse(text));
}
