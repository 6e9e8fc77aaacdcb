namespace Anomaly.EndToEnd.Tests;

public sealed class ProcessTests
{
    [Fact]
    public async Task A_closed_pipe_ends_the_listing_quietly()
    {
        var outcome = await new AnomalyProcess("flows", SampleFixture.FlowsPath) { ReadsOneLine = true }.RunAsync();

        Assert.StartsWith("start ", outcome.Output);
        Assert.Equal((0, ""), (outcome.Status, outcome.Error));
    }

    [Fact]
    public async Task A_failure_is_one_line_on_standard_error_and_the_exit_status()
    {
        var outcome = await new AnomalyProcess("detect", "missing.csv").RunAsync();

        Assert.Equal(new Outcome(1, "", $"anomaly: missing.csv: no such file or folder{Environment.NewLine}"), outcome);
    }

    [Fact]
    public async Task Settings_come_from_the_environment()
    {
        var flows = new AnomalyProcess("flows", SampleFixture.FlowsPath, "--summary")
        {
            Variables = { ["ANOMALY_FORMAT"] = "json" },
        };

        Assert.StartsWith("""{"records":""", await flows.OutputAsync());
    }

    [Fact]
    public async Task The_version_is_the_programs_own()
    {
        var version = typeof(ProcessTests).Assembly.GetName().Version!.ToString(3);

        Assert.StartsWith(version, await new AnomalyProcess("--version").OutputAsync());
    }
}
