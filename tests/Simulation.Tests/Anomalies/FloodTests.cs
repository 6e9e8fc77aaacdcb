using Anomaly.Core;

namespace Anomaly.Simulation.Tests;

public sealed class FloodTests
{
    private static readonly FloodSpec SynFlood = new(FloodVector.Syn, InjectedFlows.FourMinutes, Share: 0.2);

    public static TheoryData<FloodVector> Vectors => [.. Enum.GetValues<FloodVector>()];

    [Theory]
    [MemberData(nameof(Vectors))]
    public void Many_sources_hit_the_target_with_the_wanted_share(FloodVector vector)
    {
        var flood = new InjectedFlows(SynFlood with { Vector = vector });

        Assert.Equal((IncidentKind.Ddos, null), (flood.Truth.Kind, flood.Truth.Source));
        Assert.InRange(flood.ShareOf(flood.Sent), 0.16, 0.24);
        Assert.True(flood.Sent.CountDistinct(flow => flow.Source) > 200);
        Assert.All(flood.Sent, flow => Assert.True(flow.IsDuring(flood.Truth)));
        Assert.All(flood.Replies, reply => Assert.Equal(flood.Truth.Target, Prefix.Host(reply.Source)));
    }

    [Theory]
    [MemberData(nameof(Vectors))]
    public void Even_on_a_small_unsampled_link_it_has_hundreds_of_packets_a_second(FloodVector vector)
    {
        var link = InjectedFlows.ShortLink with { Sampling = 1, RecordsPerMinute = 300 };

        var flood = new InjectedFlows(SynFlood with { Vector = vector, Share = 0.03 }, link);

        Assert.InRange(flood.Sent.Sum(flow => flow.Packets) / 240, 450, 2500);
        Assert.InRange(flood.ShareOf(flood.Sent), 0.02, 0.04);
    }

    [Theory]
    [InlineData(FloodVector.DnsAmplification, 53)]
    [InlineData(FloodVector.NtpAmplification, 123)]
    [InlineData(FloodVector.SsdpAmplification, 1900)]
    [InlineData(FloodVector.MemcachedAmplification, 11211)]
    [InlineData(FloodVector.CldapAmplification, 389)]
    [InlineData(FloodVector.SnmpAmplification, 161)]
    [InlineData(FloodVector.ChargenAmplification, 19)]
    public void Amplification_comes_from_its_service_port_or_as_fragments(FloodVector vector, int port)
    {
        var sent = new InjectedFlows(SynFlood with { Vector = vector }).Sent;

        Assert.True(sent.ShareWhere(flow => flow.SourcePort == port) > 0.55);
        Assert.All(sent, flow => Assert.True(flow.SourcePort == port || flow is { SourcePort: 0, DestinationPort: 0 }));
        Assert.All(sent, flow => Assert.Equal(IpProtocol.Udp, flow.Protocol));
    }

    [Theory]
    [InlineData(FloodVector.Syn, TcpControl.Syn, new[] { TcpControl.Syn | TcpControl.Ack })]
    [InlineData(FloodVector.Ack, TcpControl.Ack, new[] { TcpControl.Rst })]
    [InlineData(FloodVector.SynAckReflection, TcpControl.Syn | TcpControl.Ack, new[] { TcpControl.Rst })]
    [InlineData(FloodVector.Rst, TcpControl.Rst, new TcpControl[0])]
    public void The_victim_answers_as_TCP_prescribes(FloodVector vector, TcpControl sent, TcpControl[] answers)
    {
        var flood = new InjectedFlows(SynFlood with { Vector = vector });

        Assert.Equal([sent], flood.Sent.Select(flow => flow.TcpFlags).Distinct());
        Assert.Equal(answers, flood.Replies.Select(flow => flow.TcpFlags).Distinct());
    }

    [Fact]
    public void One_source_of_ICMP_makes_a_record_a_minute()
    {
        var source = Address.Parse("3fff::9");

        var flood = new InjectedFlows(SynFlood with { Vector = FloodVector.Icmp, Source = source });

        Assert.Equal((IncidentKind.Dos, Prefix.Host(source)), (flood.Truth.Kind, flood.Truth.Source));
        Assert.InRange(flood.Sent.Count, 4, 5);
        Assert.All(flood.Sent, flow => Assert.Equal((58, 128 * 256), (flow.Protocol, flow.DestinationPort)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void In_a_carpet_no_host_stands_out(bool ipv6)
    {
        var flood = new InjectedFlows(SynFlood with { Aim = FloodAim.Carpet, Ipv6 = ipv6 });

        var hits = flood.Sent.CountBy(flow => flow.Destination).ToList();
        var cover = hits.Select(hit => Prefix.Host(hit.Key)).Aggregate((left, right) => left.Cover(right)!.Value);
        Assert.Equal(flood.Truth.Target, cover);
        Assert.Equal(ipv6, !cover.First.IsV4);
        Assert.True(hits.Max(hit => hit.Value) < flood.Sent.Count / 40);
    }

    [Fact]
    public void The_busy_server_has_traffic_of_its_own()
    {
        var flood = new InjectedFlows(SynFlood with { Aim = FloodAim.BusyServer });

        Assert.True(flood.Background.ShareWhere(flow => flood.Truth.Target == Prefix.Host(flow.Destination)) > 0.005);
    }

    [Fact]
    public void An_outgoing_flood_comes_from_own_hosts()
    {
        var flood = new InjectedFlows(SynFlood with { Direction = Direction.Outgoing });

        Assert.InRange(flood.Sent.CountDistinct(flow => flow.Source), 20, 200);
        Assert.All(flood.Sent, flow => Assert.True(flow.Source.IsOwn() && !flow.Destination.IsOwn()));
    }

    [Theory]
    [InlineData(FloodShape.Steady, new[] { 0, 3, 3, 3, 3, 0 })]
    [InlineData(FloodShape.Pulsed, new[] { 0, 2, 0, 2, 0, 0 })]
    [InlineData(FloodShape.Ramped, new[] { 0, 1, 2, 3, 3, 0 })]
    public void The_shape_sets_the_strength_of_each_minute(FloodShape shape, int[] thirds)
    {
        var flood = new InjectedFlows(SynFlood with { Shape = shape, Share = 3 });

        var perMinute = flood.Sent.PerMinute(InjectedFlows.ShortLink);
        var third = (double)perMinute.Sum() / thirds.Sum();
        Assert.Equal(thirds, perMinute.Select(records => (int)Math.Round(records / third)));
    }

    [Fact]
    public void A_few_huge_flows_keep_their_sources_and_ports_throughout()
    {
        var flood = new InjectedFlows(
            new FloodSpec(FloodVector.Udp, InjectedFlows.FourMinutes, Share: 1) { HugeFlows = 12 });

        Assert.Equal(12, flood.Sent.CountDistinct(flow => flow.Source));
        Assert.Equal(12, flood.Sent.CountDistinct(flow => (flow.Source, flow.SourcePort, flow.DestinationPort)));
        Assert.True(flood.Sent.Sum(flow => flow.Packets) / 240 > 9000);
    }
}
