using Anomaly.Core;

namespace Anomaly.Simulation.Tests;

public sealed class BackboneTests
{
    // So small that nearly all traffic at a flood's target is the flood's.
    private static readonly SimulatedLink Link = LinkOf(seed: 1, recordsPerMinute: 1000);
    private static readonly List<Flow> Flows = [.. Link.Flows()];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_events_follow_a_quiet_start_share_no_address_and_do_not_depend_on_the_size(ulong seed)
    {
        var link = LinkOf(seed, recordsPerMinute: 200_000);

        Prefix[] named = [.. link.Truth.SelectMany(truth => new[] { truth.Source, truth.Target }).OfType<Prefix>()];
        Assert.Equal(21, link.Truth.DistinctBy(truth => truth.Case).Count());
        Assert.All(link.Anomalies, spec => Assert.True(spec.When.At >= TimeSpan.FromMinutes(35)));
        Assert.All(named, prefix => Assert.Single(named, other => other.Overlaps(prefix)));
        Assert.Equal(link.Truth, LinkOf(seed, recordsPerMinute: 1000).Truth);
    }

    [Fact]
    public void Each_flood_and_scan_has_its_rate_in_real_packets()
    {
        var sized = Link.Truth.Zip(Link.Anomalies).Where(each => each.Second.PacketsPerSecond is not null).ToList();

        Assert.Equal(19, sized.Count);
        Assert.All(sized, each =>
        {
            // The targets of scans are so wide that their ordinary traffic would count.
            var flows = FlowsOf(each.First).Where(flow => !each.First.Kind.IsScan() || flow.TcpFlags == TcpControl.Syn);
            var rate = flows.Sum(flow => flow.Packets) / each.Second.When.Length.TotalSeconds;
            Assert.InRange(rate / each.Second.PacketsPerSecond!.Value, 0.85, 1.2);
        });
    }

    [Fact]
    public void The_vectors_of_one_flood_join_a_minute_apart()
    {
        var flood = Case("multi-vector-flood");

        var firstMinutes = FlowsOf(flood).GroupBy(flow => flow.Protocol).ToDictionary(
            flows => flows.Key,
            flows => (flows.Min(flow => flow.Start) - flood.Start.ToUnixTimeMilliseconds()) / Period.Minute);

        byte[] protocols = [IpProtocol.Udp, IpProtocol.Tcp, IpProtocol.Icmp];
        Assert.Equal([0, 1, 2], protocols.Select(protocol => firstMinutes[protocol]));
    }

    [Fact]
    public void The_flooded_name_server_answers()
    {
        var flood = Case("dns-query-flood");

        var answers = FlowsOf(flood with { Source = flood.Target, Target = null });

        Assert.InRange((double)answers.Count / FlowsOf(flood).Count, 0.9, 1);
    }

    [Fact]
    public void No_source_of_the_distributed_scan_stands_out()
    {
        var probes = FlowsOf(Case("distributed-scan")).FindAll(flow => flow.TcpFlags == TcpControl.Syn);

        Assert.InRange(probes.CountDistinct(flow => flow.Source), 200, 750);
        Assert.All(probes.CountBy(flow => flow.Source), source => Assert.True(source.Value < probes.Count / 50));
    }

    [Fact]
    public void The_outage_takes_all_of_one_prefix_and_nothing_else()
    {
        var outage = Case("prefix-outage");
        bool IsWithin(Flow flow) => outage.Target!.Value.Contains(flow.Source) || flow.IsOf(outage);

        Assert.Contains(Flows, IsWithin);
        Assert.DoesNotContain(Flows, flow => flow.IsDuring(outage) && IsWithin(flow));
        Assert.True(Flows.Count(flow => flow.IsDuring(outage)) > 5000);
    }

    [Fact]
    public void A_short_link_has_its_size_and_the_look_alikes_but_no_events()
    {
        var link = LinkOf(seed: 1, recordsPerMinute: 100_000, TimeSpan.FromMinutes(3));

        List<Flow> flows = [.. link.Flows()];

        var incoming = flows.FindAll(flow => flow.Destination.IsOwn());
        Assert.Empty(link.Truth);
        Assert.InRange(flows.PerMinute(link.Options)[1], 80_000, 120_000);
        Assert.Contains(incoming, flow => flow is { Protocol: IpProtocol.Esp, Packets: > 100_000 });
        Assert.Contains(incoming, flow => flow is { Protocol: IpProtocol.Udp, SourcePort: 443, Packets: > 500_000 });
        Assert.Contains(incoming, flow => flow.Packets > 20_000 && flow.Bytes == 1356 * flow.Packets);
        Assert.Contains(incoming, flow => flow is { Protocol: IpProtocol.Udp, DestinationPort: 53 });
        Assert.Contains(incoming, flow => flow is { Protocol: IpProtocol.Udp, DestinationPort: 27015 });
        var speedTests = incoming.Where(flow => flow is { SourcePort: 8080, Packets: > 5000 });
        Assert.Contains(speedTests.CountBy(flow => flow.Destination), client => client.Value == 6);
    }

    private static TruthEvent Case(string name) => Link.Truth.Single(truth => truth.Case == name);

    private static List<Flow> FlowsOf(TruthEvent truth) =>
        Flows.FindAll(flow => flow.IsOf(truth) && flow.IsDuring(truth));

    private static SimulatedLink LinkOf(ulong seed, int recordsPerMinute, TimeSpan? duration = null)
    {
        var options = Scenarios.OptionsOf(Scenarios.BackboneName, seed) with { RecordsPerMinute = recordsPerMinute };
        return Scenarios.Named(Scenarios.BackboneName, options, duration);
    }
}
