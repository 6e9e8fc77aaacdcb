using Anomaly.Core;

namespace Anomaly.Host.Tests;

public sealed class AnomalyFlagTests
{
    private static readonly string[] Link =
        ["simulate", "--start", "2026-03-02T10:00Z", "--duration", "4m", "--records-per-minute", "300"];

    public static TheoryData<string> Kinds => [.. WireName.AllOf<IncidentKind>()];

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task Every_kind_changes_the_IPv6_traffic_in_its_time_and_is_in_the_truth_file(string kind)
    {
        using var folder = new ScratchFolder();
        var truth = folder.PathOf("truth.csv");
        var quiet = FlowCsvRows.Lines(await new InProcessCli().OutputAsync([.. Link, "--scenario", "quiet"]));

        var flows = FlowCsvRows.Lines(await new InProcessCli().OutputAsync(
            [.. Link, "--anomaly", $"{kind},at=1m,length=2m,family=ipv6", "--truth", truth]));

        var row = Assert.Single(FlowCsvRows.Lines(await File.ReadAllTextAsync(truth)));
        Assert.StartsWith($"2026-03-02T10:01:00Z,2026-03-02T10:03:00Z,{kind},", row);
        if (kind == "outage")
        {
            Assert.InRange((double)flows.Count(StartsMeanwhile) / quiet.Count(StartsMeanwhile), 0.1, 0.3);
            return;
        }

        var added = flows.Except(quiet).ToList();
        Assert.Contains(added, StartsMeanwhile);
        Assert.All(added, line => Assert.Contains("2001:db8:1", line));

        static bool StartsMeanwhile(string line) => line[11..16] is "10:01" or "10:02";
    }

    [Fact]
    public async Task Flags_and_the_list_in_a_file_give_the_same_anomalies()
    {
        const string Scan =
            "network-scan,at=2026-03-02T10:01Z,length=1m,records=50,source=192.0.2.9,target=10.1.2.0/24";
        const string Flood = "dos,at=0s,length=1m,share=20%";
        using var folder = new ScratchFolder();
        var config = folder.Write("anomaly.yaml", $"anomaly:\n- {Scan}\n- {Flood}\n");

        var flows =
            await new InProcessCli().OutputAsync([.. Link, "--sampling", "1", "--anomaly", Scan, "--anomaly", Flood]);

        var probed = FlowCsvRows.Rows(flows).Where(row => row[FlowCsvRows.Source] == "192.0.2.9")
            .Select(row => row[FlowCsvRows.Destination]);
        Assert.Equal(50, probed.Distinct().Count(host => host.StartsWith("10.1.2.", StringComparison.Ordinal)));
        Assert.Equal(flows, await new InProcessCli().OutputAsync([.. Link, "--sampling", "1", "--config", config]));
    }

    [Theory]
    [InlineData("--anomaly flood,at=1m", "'flood' is not one of ddos, dos")]
    [InlineData("--anomaly at=1m", "begins with its kind")]
    [InlineData("--anomaly ddos", "ddos: it needs a start")]
    [InlineData("--anomaly ddos,at=1m,at=2m", "'at' is given twice")]
    [InlineData("--anomaly ddos,at=1m,share=NaN", "share: 'NaN' is not a share")]
    [InlineData("--anomaly outage,at=1m,vector=syn", "'vector' is not one of at, length")]
    [InlineData("--anomaly ddos,at=3m", "within the link's duration, 00:04:00 from 2026-03-02 10:00:00Z")]
    [InlineData("--anomaly ddos,at=0s,length=1m,flows=1", "one flow cannot have many sources")]
    [InlineData("--anomaly ddos,at=0s,length=1m,target=2001:db8::1 --export netflow-v5", "the link has no IPv6")]
    [InlineData("--export netflow-v5 --sampling 16384", "cannot announce a sampling above 16383")]
    [InlineData("--scenario every-case", "needs a duration of at least")]
    [InlineData("--rate 100", "--rate needs --send")]
    public async Task What_cannot_be_simulated_is_wrong_usage_with_the_cause(string flags, string cause)
    {
        var outcome = await new InProcessCli().RunAsync([.. Link, .. flags.Split(' ')]);

        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Contains(cause, outcome.Error);
    }
}
