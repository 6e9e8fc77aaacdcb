using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;

namespace Anomaly.Detectors.Tests;

public sealed class SeparateFloodsTests
{
    [Theory]
    [InlineData("100.64.20.0/24", "100.64.200.0/24", "100.64.32.10", "100.64.9.5")]
    [InlineData("100.64.16.0/22", "100.64.24.0/24", "100.64.128.0/17")]
    [InlineData("100.64.0.0/16")]
    public void Floods_at_once_are_each_one_incident_at_its_own_target(params string[] targets)
    {
        var floods = targets.SelectMany(target => TestFlows.UdpFlood(Prefix.Parse(target), minute: 34));

        Assert.Equal(targets.Order(), TargetsOf(floods).Order());
    }

    [Fact]
    public void A_carpet_does_not_swallow_a_later_flood_of_another_kind_inside_it()
    {
        var syns = TestFlows.UdpFlood(Prefix.Parse("100.64.20.7"), minute: 39)
            .Select(flow => flow with { Protocol = IpProtocol.Tcp, TcpFlags = TcpControl.Syn, Bytes = 40_000 });
        var carpet = TestFlows.UdpFlood(Prefix.Parse("100.64.20.0/24"), minute: 34);

        Assert.Equal(["100.64.20.0/24", "100.64.20.7"], TargetsOf(carpet.Concat(syns)));
    }

    [Theory]
    [InlineData("10.0.0.0/24 10.0.1.0/24 10.0.3.0/24", "10.0.0.0/22")]
    [InlineData("10.0.0.0/24 10.0.3.0/24", "10.0.0.0/24 10.0.3.0/24")]
    [InlineData("10.0.0.0/23 10.0.1.0/24 10.0.2.0/24 10.9.0.0/24", "10.0.0.0/22 10.9.0.0/24")]
    [InlineData("2001:db8::/48 10.0.0.0/24 2001:db8:1::/48", "10.0.0.0/24 2001:db8::/47")]
    public void Prefixes_are_joined_only_where_they_nearly_fill_a_wider_one(string parts, string merged) =>
        Assert.Equal(merged, string.Join(' ', PrefixMerger.Merge(parts.Split(' ').Select(Prefix.Parse))));

    private static IEnumerable<string> TargetsOf(IEnumerable<Flow> floods) =>
        TestPipeline.Detect(TestLinks.With().Flows().Concat(floods), TestLinks.Settings)
            .Select(incident => $"{incident.Target}");
}
