using System.Text.Json.Nodes;
using Anomaly.Simulation;

namespace Anomaly.Host.Tests;

public sealed class AdmireExperimentTests
{
    private const string Header = "start,src_ip,dst_ip,src_port,dst_port,protocol,packets,tcp_flags\n";
    private const long Start = 1_772_460_000;

    [Fact]
    public void The_metrics_give_a_row_of_the_papers_table_from_its_counts()
    {
        // A-1 at θ = 1. The two totals are those that its rates imply.
        var score = new Confusion(1042, FalsePositives: 18_708, 2925 - 1042, TrueNegatives: 4_320_000 - 18_708);

        Assert.Equal(0.356, score.TruePositiveRate, 0.0005);
        Assert.Equal(0.00433, score.FalsePositiveRate, 0.000005);
        Assert.Equal(0.0528, score.DetectionAccuracy, 0.00005);
        Assert.Equal(0.092, score.FMeasure, 0.0005);
        Assert.Equal(0.644, score.Distance, 0.0005);
        Assert.Equal(1.145, score.Distance3D, 0.0005);
    }

    [Fact]
    public async Task It_runs_on_the_input_and_finds_its_scanner()
    {
        var random = new Random(1);
        var responses =
            from second in Enumerable.Range(0, 180)
            from host in Enumerable.Range(1, 39)
            select $"{Start + (5 * second)},192.0.2.{host},10.0.0.{random.Next(9)},443,{random.Next(5000, 5009)},tcp,"
                + $"{random.Next(5, 15)},24\n";
        var probes = Enumerable.Range(1, 600)
            .Select(port => $"{Start + 400},203.0.113.9,10.0.0.1,4000,{port},tcp,1,2\n");
        var cli = new InProcessCli { Input = Header + string.Concat(responses.Concat(probes)) };

        var output = await cli.OutputAsync("evaluate", "--paper", "admire", "--format", "json", "-");

        var rows = output.TrimEnd().Split('\n').Select(line => JsonNode.Parse(line)!)
            .ToDictionary(row => (string)row["figure"]!);
        Assert.Equal(1 / 40.0, (double)rows["every source above the floor: DA"]["ours"]!);
        Assert.Equal(1, (double)rows["B, tuned: TPR"]["ours"]!);
        Assert.Equal("0.691", (string?)rows["B, tuned: TPR"]["published"]);
    }

    [Theory]
    [InlineData(Header + "1772460000,192.0.2.1,10.0.0.1,443,5000,tcp,500,24\n", "over 500 observed packets")]
    [InlineData("time,packets\n1772460000,5\n1772460060,6\n", "needs flows")]
    public async Task Input_that_it_cannot_use_is_refused(string input, string cause)
    {
        var outcome = await new InProcessCli { Input = input }.RunAsync("evaluate", "--paper", "admire", "-");

        Assert.Equal(1, outcome.Status);
        Assert.Contains(cause, outcome.Error);
    }
}
