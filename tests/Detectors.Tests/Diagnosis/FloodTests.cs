using Anomaly.Core;
using Anomaly.Simulation;

namespace Anomaly.Detectors.Tests;

public sealed class FloodTests
{
    private static readonly FloodSpec SynFlood = new(FloodVector.Syn, TestLinks.AfterWarmUp, Share: 0.3);

    [Theory]
    [InlineData(FloodVector.Syn, "syn-flood")]
    [InlineData(FloodVector.Ack, "ack-flood")]
    [InlineData(FloodVector.SynAckReflection, "syn-ack-reflection")]
    [InlineData(FloodVector.Rst, "rst-flood")]
    [InlineData(FloodVector.UdpRandomPorts, "udp-flood")]
    [InlineData(FloodVector.Icmp, "icmp-flood")]
    [InlineData(FloodVector.Fragments, "fragment-flood")]
    [InlineData(FloodVector.DnsAmplification, "dns-amplification")]
    [InlineData(FloodVector.NtpAmplification, "ntp-amplification")]
    [InlineData(FloodVector.MemcachedAmplification, "memcached-amplification")]
    public void Each_vector_is_one_incident_with_its_name(FloodVector vector, string name)
    {
        var incident = TestLinks.With(SynFlood with { Vector = vector }).AssertSingleIncident();

        Assert.Equal(name, incident.Vector);
        Assert.Equal(Direction.Incoming, incident.Direction);
    }

    [Theory]
    [InlineData(FloodAim.Host, FloodShape.Steady, true)]
    [InlineData(FloodAim.Host, FloodShape.Pulsed, false)]
    [InlineData(FloodAim.Host, FloodShape.Ramped, false)]
    [InlineData(FloodAim.BusyServer, FloodShape.Steady, false)]
    [InlineData(FloodAim.Carpet, FloodShape.Steady, false)]
    [InlineData(FloodAim.Carpet, FloodShape.Steady, true)]
    public void The_target_is_exact_whatever_the_aim_shape_and_family(FloodAim aim, FloodShape shape, bool ipv6)
    {
        var link = TestLinks.With(SynFlood with { Aim = aim, Shape = shape, Ipv6 = ipv6 });

        Assert.Equal(link.Truth[0].Target, link.AssertSingleIncident().Target);
    }

    [Fact]
    public void A_flood_from_one_own_host_is_an_outgoing_DoS()
    {
        var link = TestLinks.With(SynFlood with { SingleSource = true, Direction = Direction.Outgoing });

        var incident = link.AssertSingleIncident();

        Assert.Equal(IncidentKind.Dos, incident.Kind);
        Assert.Equal(link.Truth[0].Source, incident.Source);
        Assert.Equal(Direction.Outgoing, incident.Direction);
    }

    [Theory]
    [InlineData(1000, 0.001)]
    [InlineData(60_000, 0.03)]
    public void Rates_are_those_of_the_flood_even_beyond_the_size_of_the_sample(int flowsPerMinute, double tolerance)
    {
        const int Minutes = 3;
        var start = TestLinks.Options.Start.AddMinutes(35);
        var flood = TestFlows.Syns(Minutes * flowsPerMinute).Select((flow, index) =>
        {
            var time = start.ToUnixTimeMilliseconds() + (index * TestFlows.Minute / flowsPerMinute);
            return flow with { Start = time, End = time, Sampling = 1000, Packets = 1000, Bytes = 40_000 };
        });
        var packetRate = flowsPerMinute * 1000 / 60.0;

        var incident = Assert.Single(TestPipeline.Detect(TestLinks.With().Flows().Concat(flood), TestLinks.Settings));

        Assert.Equal(1, (double)incident.Flows / (Minutes * flowsPerMinute), tolerance);
        Assert.Equal(1, incident.Packets!.Value / (Minutes * 60 * packetRate), tolerance);
        Assert.Equal(1, incident.PeakPps!.Value / packetRate, 2 * tolerance);
        Assert.Equal(1, incident.PeakBps!.Value / (8 * 40 * packetRate), 2 * tolerance);
        Assert.Equal(0, incident.UsualBps);
        Assert.Equal(start.AddMinutes(1), incident.Detected);
        Assert.StartsWith("SYN flood at 192.0.2.1: ", incident.Summary, StringComparison.Ordinal);
    }

    [Fact]
    public void Without_flags_a_flood_of_SYNs_that_the_victim_answers_is_still_no_crowd()
    {
        var flows = TestLinks.With(SynFlood).Flows().Select(flow => flow with { TcpFlags = TcpControl.None });

        Assert.Equal("tcp-flood", Assert.Single(TestPipeline.Detect(flows, TestLinks.Settings)).Vector);
    }

    [Fact]
    public void Input_without_counts_reports_no_rates()
    {
        var link = TestLinks.With(SynFlood);

        var incident = Assert.Single(
            TestPipeline.Detect(link.Flows().Select(TestFlows.WithoutCounts), TestLinks.Settings));

        Assert.Equal(link.Truth[0].Target, incident.Target);
        Assert.All([incident.Packets, incident.Bytes, incident.PeakPps, incident.PeakBps], Assert.Null);
        Assert.Null(incident.UsualBps);
        Assert.Contains(" flows from ", incident.Summary, StringComparison.Ordinal);
    }
}
