namespace Anomaly.Host.Tests.Alerting;

public sealed class SilenceUsageTests
{
    [Theory]
    [InlineData("--for 1h", "needs a --comment")]
    [InlineData("--only-kind outage", "--only-kind belongs to a new silence")]
    [InlineData("--for 1h --comment x --end 1", "give one of them")]
    [InlineData("--for soon --comment x", "--for: 'soon' is not a duration")]
    public async Task The_command_refuses_wrong_usage(string line, string fault)
    {
        using var service = new WebReceiver();
        var address = new Uri(service.Url).Authority;

        var outcome = await new InProcessCli().RunAsync(["silence", "--http", address, .. line.Split(' ')]);

        Assert.Equal(2, outcome.Status);
        Assert.Contains(fault, outcome.Error);
    }
}
