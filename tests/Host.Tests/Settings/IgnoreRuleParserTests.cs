using Anomaly.Core;
using Anomaly.Detectors.Summaries;
using Anomaly.Host.Settings;

namespace Anomaly.Host.Tests;

public sealed class IgnoreRuleParserTests
{
    [Fact]
    public void Rules_have_any_of_four_parts()
    {
        IgnoredTraffic[] expected =
        [
            new() { From = Prefix.Parse("192.0.2.7") },
            new() { From = Prefix.Parse("2001:db8::/32"), To = Prefix.Parse("::1"), Protocol = 17, Ports = (161, 162) },
            new() { Protocol = IpProtocol.Gre },
        ];

        Assert.Equal(expected, IgnoreRuleParser.Parse("192.0.2.7, From 2001:db8::/32 to ::1  UDP port 161-162,gre"));
    }

    [Theory]
    [InlineData("192.0.2.7 192.0.2.8", "'192.0.2.8' is not expected")]
    [InlineData("udp port", "ends after 'port'")]
    [InlineData("to 192.0.2.300", "'192.0.2.300' is not an address")]
    [InlineData("port 90-80", "'80' is not a whole number from 90")]
    public void A_bad_rule_is_refused_with_its_fault(string rule, string fault) =>
        Assert.Contains(fault, Assert.Throws<FormatException>(() => IgnoreRuleParser.Parse(rule)).Message);

    [Fact]
    public async Task Detect_leaves_out_what_is_ignored()
    {
        var all = await new InProcessCli().OutputAsync("detect", TestInputs.SamplePath);
        var rest = await new InProcessCli().OutputAsync("detect", TestInputs.SamplePath, "--ignore", "udp port 123");

        Assert.Contains("ntp-amplification", all);
        Assert.Contains("3 incidents", rest);
        Assert.DoesNotContain("ntp-amplification", rest);
    }
}
