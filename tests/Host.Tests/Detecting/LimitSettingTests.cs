using Anomaly.Core;
using Anomaly.Host.Detecting;

namespace Anomaly.Host.Tests;

public sealed class LimitSettingTests
{
    private static readonly Prefix[] Own = [Prefix.Parse("100.64.0.0/16")];
    private static readonly Dictionary<string, IReadOnlyList<Prefix>> Groups =
        new() { ["web"] = [Prefix.Parse("::/48")] };

    [Theory]
    [InlineData("5000pps", "5 kpps to a host", null)]
    [InlineData("host UDP 1.5 Gbit/s", "1.5 Gbit/s of udp to a host", null)]
    [InlineData("192.0.2.0/24 300flows/s", "300 flows/s to a host", "192.0.2.0/24")]
    [InlineData("web network icmp 2Mbps always", "2 Mbit/s of icmp to a network, always", "::/48")]
    [InlineData("network 1Mpps", "1 Mpps to a network", "100.64.0.0/16")]
    [InlineData("host 9kpps always", "9 kpps to a host, always", "100.64.0.0/16")]
    public void A_rule_says_where_what_and_how_much(string rule, string meaning, string? within)
    {
        var limit = LimitSetting.Resolve(LimitSetting.ParseList(rule), Own, Groups)[^1];

        Assert.Equal((meaning, within), (limit.ToString(), limit.Within?.Single().ToString()));
    }

    [Theory]
    [InlineData("host 20000", "with a rate such as")]
    [InlineData("0pps", "with a rate such as")]
    [InlineData("web mail 1kpps", "'mail' is not expected")]
    [InlineData("upd 1kpps", "'upd' in 'upd 1kpps' is neither")]
    [InlineData("network 1kpps", "needs --networks")]
    public async Task A_bad_rule_stops_the_start_and_says_why(string rule, string fault)
    {
        var outcome = await new InProcessCli().RunAsync("serve", "--limits", rule, "--bin", "never");

        Assert.Equal(2, outcome.Status);
        Assert.Contains(fault, outcome.Error);
    }
}
