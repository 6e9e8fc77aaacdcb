namespace Anomaly.Host.Tests;

public sealed class InjectionTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_flood_of_the_asked_share_hits_a_real_host_and_every_real_flow_stays()
    {
        var input = WriteInput();
        var truth = _folder.PathOf("truth.csv");
        var real = FlowCsvRows.Lines(await new InProcessCli().OutputAsync("flows", input, "--format", "csv"));

        var outcome = await new InProcessCli().RunAsync(
            "simulate", input, "--anomaly", "ddos,at=3m,length=4m,share=50%", "--truth", truth);

        var flood = Assert.Single(FlowCsvRows.Rows(await File.ReadAllTextAsync(truth)));
        var lines = FlowCsvRows.Lines(outcome.Output);
        var added = lines.Except(real).Select(line => line.Split(',')).ToList();
        Assert.Contains("taking 10.7.0.0/16 for your own network", outcome.Error);
        Assert.Equal(["2024-05-01T12:03:00Z", "2024-05-01T12:07:00Z", "ddos"], flood[..3]);
        Assert.Contains(real, line => line.Contains($",{flood[4]},", StringComparison.Ordinal));
        Assert.Equal(real, lines.Intersect(real));
        Assert.InRange(added.Count(row => row[FlowCsvRows.Destination] == flood[4]) / (4 * 120.0), 0.4, 0.6);
        Assert.All(added, row => Assert.Equal(["100", "198.51.100.1"], row[12..14]));
        Assert.All(added, row => Assert.Equal(["65001", "65002"], row[10..12].Order()));
    }

    [Fact]
    public async Task An_outage_takes_its_share_of_the_flows_that_start_in_it()
    {
        var flows = await new InProcessCli().OutputAsync(
            "simulate", WriteInput(), "--networks", "10.7.0.0/16", "--anomaly", "outage,at=2m,length=5m,share=0.75");

        var isDuring = FlowCsvRows.Lines(flows).ToLookup(line => line[15] is >= '2' and < '7');
        Assert.Equal(600, isDuring[false].Count());
        Assert.InRange(isDuring[true].Count(), 110, 190);
    }

    [Fact]
    public async Task Among_flows_without_counts_the_added_ones_have_none()
    {
        var input = _folder.Write("bare.csv", TestInputs.BareFlow + "2026-03-02 14:05:00,2001:db8::1,2001:db8::2\n");

        var flows = FlowCsvRows.Rows(await new InProcessCli().OutputAsync(
            "simulate", input, "--networks", "2001:db8::2", "--anomaly", "port-scan,at=0s,records=20,family=ipv6"));

        Assert.InRange(flows.Count(row => row[FlowCsvRows.Destination] == "2001:db8::2"), 100, 102);
        Assert.All(flows, row => Assert.Equal(["", "", "0"], row[FlowCsvRows.Packets..10]));
    }

    [Theory]
    [InlineData("--anomaly ddos,at=1h", "within the link's duration")]
    [InlineData("--anomaly ddos,at=1m --networks 192.0.2.0/24", "No host of the own networks")]
    [InlineData("--anomaly ddos,at=1m --export ipfix", "--export is for a simulated link")]
    [InlineData("--anomaly ddos,at=1m --view inbound", "--view is for a simulated link")]
    [InlineData("--scenario backbone", "so it takes no input")]
    [InlineData("--scenario mixed", "name one with --anomaly")]
    [InlineData("--anomaly ddos,at=1m -", "cannot be a pipe")]
    public async Task What_does_not_fit_the_input_is_refused(string flags, string cause)
    {
        var outcome = await new InProcessCli().RunAsync(["simulate", WriteInput(), .. flags.Split(' ')]);

        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Contains(cause, outcome.Error);
    }

    [Fact]
    public async Task The_truth_file_never_replaces_the_input()
    {
        var input = _folder.Write("one.csv", TestInputs.OneFlow);

        var outcome = await new InProcessCli().RunAsync(
            "simulate", input, "--anomaly", "dos,at=0s,length=1s", "--truth", input);

        Assert.Equal((2, TestInputs.OneFlow), (outcome.Status, await File.ReadAllTextAsync(input)));
    }

    /// <summary>Ten minutes of 120 flows each, from everywhere to 20 hosts.</summary>
    private string WriteInput()
    {
        var rows = Enumerable.Range(0, 1200).Select(flow =>
        {
            var time = $"2024-05-01T12:{flow / 120:00}:{flow / 2 % 60:00}Z";
            return $"{time},{time},{11 + (flow % 80)}.{flow / 80}.0.1,10.7.0.{1 + (flow % 20)},{2000 + flow},443,tcp,"
                + "300,90000,24,65001,65002,100,198.51.100.1,0,0,false\n";
        });
        return _folder.Write("real.csv", TestInputs.Header + string.Concat(rows));
    }
}
