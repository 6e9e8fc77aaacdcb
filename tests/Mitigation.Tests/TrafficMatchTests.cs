using Anomaly.Core;
using Anomaly.Mitigation.Rules;

namespace Anomaly.Mitigation.Tests;

public sealed class TrafficMatchTests
{
    private static readonly Incident Flood = new BanFixture(BanFixture.Policy).Flood();

    [Theory]
    [InlineData("syn-flood", " flags syn,!ack")]
    [InlineData("syn-ack-reflection", " flags syn,ack")]
    [InlineData("rst-flood", " flags rst")]
    [InlineData("ack-flood", " flags ack,!fin,!syn,!rst,!psh")]
    [InlineData("tcp-flood", "")]
    public void The_vector_decides_the_flags(string vector, string flags) =>
        Assert.Equal([$"to 100.64.3.7 tcp to-port 443{flags}"], TextsOf(Flood with { Vector = vector }));

    [Fact]
    public void A_flood_of_fragments_from_one_source_matches_only_those()
    {
        var source = Prefix.Parse("198.51.100.9");
        var flood = Flood with { Vector = "fragment-flood", Protocol = IpProtocol.Udp, Source = source };

        Assert.Equal(["from 198.51.100.9 to 100.64.3.7 udp fragments"], TextsOf(flood));
    }

    [Fact]
    public void An_amplification_matches_fragments_only_if_it_has_some()
    {
        var whole = Flood with { Vector = "dns-amplification", Protocol = 17, SourcePort = 53, TargetPort = null };
        var fragmented = whole with { Profile = new() { SampleFlows = [new Flow { Protocol = IpProtocol.Udp }] } };

        Assert.Equal(["to 100.64.3.7 udp from-port 53"], TextsOf(whole));
        Assert.Equal(["to 100.64.3.7 udp from-port 53", "to 100.64.3.7 udp fragments"], TextsOf(fragmented));
    }

    private static IEnumerable<string> TextsOf(Incident incident) =>
        TrafficMatch.Of(incident).Select(match => match.ToString());
}
