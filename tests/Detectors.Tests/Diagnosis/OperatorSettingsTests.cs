using Anomaly.Core;
using Anomaly.Detectors.Summaries;
using Anomaly.Simulation;

namespace Anomaly.Detectors.Tests;

public sealed class OperatorSettingsTests
{
    [Theory]
    [InlineData(7, false, false, true)]
    [InlineData(18, false, true, true)]
    [InlineData(100, true, true, true)]
    public void Sensitivity_sets_the_smallest_flood(int sampledPerMinute, bool low, bool normal, bool high)
    {
        var start = TestLinks.Options.Start.AddMinutes(34).ToUnixTimeMilliseconds();
        var flood = Enumerable.Range(0, 6 * sampledPerMinute)
            .Select(number => TestFlows.Syn(number, start + (number * TestFlows.Minute / sampledPerMinute)))
            .Select(flow => flow with { Sampling = 1000, Packets = 1000, Bytes = 40_000 });
        Flow[] flows = [.. TestLinks.With().Flows(), .. flood];
        bool IsFoundAt(Sensitivity sensitivity) => TestPipeline
            .Detect(flows, TestLinks.Settings with { Sensitivity = sensitivity })
            .Any(incident => incident.Target == Prefix.Host(TestFlows.Victim));

        Assert.Equal(low, IsFoundAt(Sensitivity.Low));
        Assert.Equal(normal, IsFoundAt(Sensitivity.Normal));
        Assert.Equal(high, IsFoundAt(Sensitivity.High));
    }

    [Fact]
    public void An_ignored_scanner_and_the_replies_to_it_are_silent_and_other_attacks_are_not()
    {
        var link = TestLinks.With(
            new PortScanSpec(ScanProbe.Syn, TestLinks.AfterWarmUp, Share: 0.3),
            new FloodSpec(FloodVector.Syn, TestLinks.AfterWarmUp, Share: 0.3));
        var scanner = link.Truth.Single(truth => truth.Kind == IncidentKind.PortScan).Source;

        var incidents =
            TestPipeline.Detect(link.Flows(), TestLinks.Settings with { Ignored = [new() { From = scanner }] });

        Assert.Equal(IncidentKind.Ddos, Assert.Single(incidents).Kind);
    }

    [Theory]
    [InlineData("192.0.2.1", IpProtocol.Tcp, 80, true)]
    [InlineData("192.0.2.1", IpProtocol.Tcp, 81, false)]
    [InlineData("192.0.2.1", IpProtocol.Udp, 80, false)]
    [InlineData("192.0.3.1", IpProtocol.Tcp, 80, false)]
    public void A_rule_matches_by_all_of_its_parts_in_both_directions(string to, byte protocol, int port, bool matches)
    {
        var rule = new IgnoredTraffic { To = Prefix.SubnetOf(TestFlows.Victim), Protocol = 6, Ports = (79, 80) };
        var flow = TestFlows.Syn(0) with { Destination = Address.Parse(to), DestinationPort = (ushort)port };
        flow.Protocol = protocol;
        var reply = flow with { Source = flow.Destination, Destination = flow.Source };
        reply = reply with { SourcePort = flow.DestinationPort, DestinationPort = flow.SourcePort };

        Assert.Equal((matches, matches), (rule.Matches(flow), rule.Matches(reply)));
    }
}
