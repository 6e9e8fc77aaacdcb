namespace Anomaly.Host.Tests;

public sealed class ExperimentInputTests
{
    [Theory]
    [InlineData(10, "needs 44 five-minute bins of flows, and the input has 8")]
    [InlineData(60, "needs byte counts")]
    public async Task Input_that_IGTE_cannot_use_is_refused_with_the_reason(int bins, string reason)
    {
        var rows = Enumerable.Range(0, bins).Select(bin => $"{1_772_460_000 + (300 * bin)},192.0.2.1,192.0.2.2\n");
        var cli = new InProcessCli { Input = "start,src_ip,dst_ip\n" + string.Concat(rows) };

        var outcome = await cli.RunAsync("evaluate", "--paper", "igte", "-");

        Assert.Equal(1, outcome.Status);
        Assert.Contains(reason, outcome.Error);
    }

    [Fact]
    public async Task Input_to_SENATUS_is_refused_because_its_attacks_are_unknown()
    {
        var outcome = await new InProcessCli().RunAsync("evaluate", "--paper", "senatus", "-");

        Assert.Equal(2, outcome.Status);
        Assert.Contains("takes no input", outcome.Error);
    }
}
