namespace Anomaly.Host.Tests;

public sealed class UsageTests
{
    [Theory]
    [InlineData("detct x", "'detct' is not a command; the commands are detect, flows, serve", "anomaly")]
    [InlineData("detect x --colour json", "unknown option '--colour'", "anomaly detect")]
    [InlineData("flows x --bin 1m", "unknown option '--bin'", "anomaly flows")]
    [InlineData("detect", "'input' missing", "anomaly detect")]
    [InlineData("detect x --format", "'--format'", "anomaly detect")]
    public async Task Wrong_usage_names_the_fault_and_points_to_the_help(string line, string fault, string command)
    {
        var outcome = await new InProcessCli().RunAsync(line.Split(' '));

        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Collection(
            outcome.ErrorLines,
            first => Assert.Contains(fault, first),
            last => Assert.Equal($"anomaly: see '{command} --help'", last));
    }

    [Fact]
    public async Task No_arguments_show_the_help_but_are_wrong_usage()
    {
        var outcome = await new InProcessCli().RunAsync();

        Assert.Equal(2, outcome.Status);
        Assert.Contains("detect <input>", outcome.Output);
    }

    [Theory]
    [InlineData("detect", "--networks <CIDR,...|FILE>")]
    [InlineData("flows", "--summary")]
    [InlineData("simulate", "--seed <N>")]
    public async Task A_commands_help_has_an_example_and_its_options(string command, string option)
    {
        var help = await new InProcessCli().OutputAsync(command, "--help");

        Assert.Contains($"Example: anomaly {command} ", help);
        Assert.Contains(option, help);
    }
}
