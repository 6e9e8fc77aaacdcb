using System.Text.Json;
using Anomaly.Core;
using Anomaly.Ingest.Tests;
using static Anomaly.Ingest.Tests.ExportDatagrams;
using static Anomaly.Ingest.Tests.TemplateField;

namespace Anomaly.EndToEnd.Tests.Collecting;

/// <summary>Unusual exports, through the engine that bans, without history.</summary>
public sealed class RouterHabitTests
{
    private const string Host = "100.64.3.7";
    private const int Seconds = 60;
    private const int Syn = 2;
    private const int Ack = 16;

    [Theory]
    [InlineData("swapped rate")]
    [InlineData("download behind nat")]
    [InlineData("clean traffic in gre")]
    [InlineData("acknowledgements of uploads")]
    public async Task Harmless_traffic_is_no_incident(string habit) => Assert.Empty(await DetectAsync(habit));

    [Theory]
    [InlineData("kept start", Host, "ntp-amplification", 100_000)]
    [InlineData("flood in gre", Host, "syn-flood", 102_400)]
    [InlineData("cut header", Host, "syn-flood", 102_400)]
    [InlineData("rotating in a /64", "2001:db8:1:7::/64", "udp-flood", 200_000)]
    public async Task A_flood_is_found_at_its_true_rate(string habit, string target, string vector, long rate)
    {
        var incident = Assert.Single(await DetectAsync(habit));

        Assert.Equal(target, incident.GetProperty("target").GetString());
        Assert.Equal(vector, incident.GetProperty("vector").GetString());
        Assert.Equal("critical", incident.GetProperty("severity").GetString());
        Assert.InRange(incident.GetProperty("peak_pps").GetInt64(), 0.8 * rate, 1.3 * rate);
    }

    [Fact]
    public async Task Running_totals_of_a_steady_rate_give_no_ban_and_no_higher_rate()
    {
        var incident = Assert.Single(await DetectAsync("running totals"));

        Assert.NotNull(incident.GetProperty("doubt").GetString());
        Assert.Equal(8000, incident.GetProperty("peak_pps").GetInt64());
    }

    [Fact]
    public async Task A_flood_that_is_older_than_the_input_is_found_at_its_true_rate()
    {
        var latest = (await DetectAsync("old kept start"))[^1];

        Assert.InRange(latest.GetProperty("peak_pps").GetInt64(), 95_000, 105_000);
    }

    [Theory]
    [InlineData("implausible rate", "sampling rate is implausible")]
    [InlineData("ingress and egress", "exported twice")]
    public async Task A_flood_with_a_doubtful_rate_is_in_doubt(string habit, string doubt)
    {
        var incident = Assert.Single(await DetectAsync(habit));

        Assert.Equal("warning", incident.GetProperty("severity").GetString());
        Assert.Contains(doubt, incident.GetProperty("doubt").GetString());
    }

    private static async Task<List<JsonElement>> DetectAsync(string habit)
    {
        var frames = Enumerable.Range(1, Seconds).SelectMany(second =>
            ExportsOf(habit, second).Select(datagram => (second * 1000L, PcapBuilder.Frame(datagram))));
        var detect = new AnomalyProcess(
            "detect", "-", "--live", "--networks", "100.64.0.0/16,2001:db8:1::/48", "--format", "json")
        {
            Input = new PcapBuilder().WithTimedFrames(frames),
        };

        var lines = (await detect.OutputAsync()).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return [.. lines.Select(line => JsonElement.Parse(line))];
    }

    private static byte[][] ExportsOf(string habit, int second) => habit switch
    {
        "swapped rate" => Flows(2, n => [.. Tcp(n + second, Syn), Of(2, 1), Of(34, 1 << 24), .. Last(1, second)]),
        "implausible rate" =>
            Flows(50, n => [.. Tcp(n, Syn), Of(2, 1), Of(1, 40), Of(34, 3_000_001), .. Last(1, second)]),
        "running totals" when second % 10 == 0 => Flows(20, n =>
            [.. Udp(n, 30000 + n), .. Counts(400 * second, 1400, totals: true), .. Last(second, second)]),
        "kept start" when second % 10 == 0 =>
            Flows(40, n => [.. Udp(n, 123), .. Counts(25_000, 468), .. Last(second, second)]),
        "old kept start" when second % 10 == 0 =>
            Flows(40, n => [.. Udp(n, 123), .. Counts(25_000, 468), .. Last(1200 + second, second)]),
        "ingress and egress" => Flows(40, n =>
            [.. Udp(n / 2, 123), .. Counts(600, 200), Of(10, 1), Of(14, 2), Of(61, n % 2), .. Last(1, second)]),
        "acknowledgements of uploads" => Flows(8, n => [.. Tcp(n, Ack), .. Counts(5000, 52), .. Last(1, second)]),
        "download behind nat" => Flows(2, n => [.. NatRecord(isUpload: n == 1), .. Last(1, second)]),
        "rotating in a /64" => Flows(200, n => [.. Ipv6Record((second * 200) + n), .. Last(1, second)]),
        "clean traffic in gre" => Samples(second, 60, n => TunnelPackets.Sampled(TunnelPackets.Inside(
            "gre", TunnelPackets.Tcp(SourceOf(n), $"100.64.{n % 7}.{n + 2}", Ack, 443, length: 400)))),
        "flood in gre" => Samples(second, 200, n => TunnelPackets.Sampled(TunnelPackets.Inside(
            "gre", TunnelPackets.Tcp(SourceOf(n), Host, Syn, port: 1024 + (second * 200) + n)))),
        "cut header" => Samples(second, 200, n => SflowDatagrams.Sample(
            SflowDatagrams.Header(TunnelPackets.Tcp(SourceOf(n), Host, Syn)[..24], protocol: 11),
            SflowDatagrams.DecodedTcp(SourceOf(n), Host, Syn))),
        _ => [],
    };

    private static byte[][] Flows(int count, Func<int, TemplateField[]> record) =>
        [Ipfix(IpfixFlows([.. Enumerable.Range(0, count).Select(record)]))];

    private static byte[][] Samples(int second, int count, Func<int, byte[]> sample) =>
        [SflowDatagrams.From(SflowDatagrams.Agent, second, [.. Enumerable.Range(0, count).Select(sample)])];

    private static string SourceOf(int number) => $"198.51.100.{number + 1}";

    private static TemplateField[] Udp(int source, int port) =>
        [Of(8, SourceOf(source)), Of(12, Host), Of(4, IpProtocol.Udp), Of(7, port), Of(11, 5000)];

    private static TemplateField[] Tcp(int source, int flags) =>
        [Of(8, SourceOf(source)), Of(12, Host), Of(4, IpProtocol.Tcp), Of(7, 8080), Of(11, 40000), Of(6, flags)];

    private static TemplateField[] Counts(long packets, int size, bool totals = false) =>
        [Of(totals ? 86 : 2, packets), Of(totals ? 85 : 1, packets * size, 8)];

    private static TemplateField[] Last(int seconds, int end) =>
        [Of(152, Now + ((end - seconds) * 1000), 8), Of(153, Now + (end * 1000), 8)];

    private static TemplateField[] NatRecord(bool isUpload) => isUpload
        ? [Of(8, "10.0.0.5"), Of(12, SourceOf(0)), Of(4, IpProtocol.Udp), Of(7, 5000), Of(11, 51820),
            .. Counts(15_000, 128), Of(225, Host), Of(226, SourceOf(0))]
        : [.. Udp(0, 51820), .. Counts(30_000, 1420), Of(225, SourceOf(0)), Of(226, "10.0.0.5")];

    private static TemplateField[] Ipv6Record(int number) =>
    [
        Of(27, $"2001:db8:ffff::{number % 500:x}"), Of(28, $"2001:db8:1:7:{number * 7919 % 65536:x}::{number:x}"),
        Of(4, IpProtocol.Udp), Of(7, 20000 + number), Of(11, 5000), .. Counts(1, 100), Of(34, 1000),
    ];
}
