using Anomaly.Core;

namespace Anomaly.Simulation.Tests;

public sealed class SimulatedLinkTests
{
    private static readonly FloodSpec Flood = new(FloodVector.Syn, InjectedFlows.FourMinutes, Share: 0.1);

    public static TheoryData<AnomalySpec, string> ImpossibleAnomalies => new()
    {
        { Flood with { When = Timing.Minutes(at: 5, length: 2) }, "within the link's duration" },
        { Flood with { When = Timing.Minutes(at: 1, length: 0) }, "at least a second" },
        { Flood with { Share = double.NaN }, "positive number" },
        { Flood with { SingleSource = true, Aim = FloodAim.Carpet }, "many sources" },
        { Flood with { Direction = Direction.Outgoing, Aim = FloodAim.BusyServer }, "our own" },
        { Flood with { Source = Address.Parse("3fff::1"), Target = Prefix.Parse("100.64.9.9") }, "IPv4 and IPv6" },
        { new PortScanSpec(ScanProbe.Icmp, InjectedFlows.FourMinutes, Share: 0.1), "no ports" },
        { new OutageSpec(InjectedFlows.FourMinutes, Share: 1.5), "all of the traffic" },
    };

    [Fact]
    public void The_seed_decides_the_flows()
    {
        var link = new SimulatedLink(InjectedFlows.ShortLink, [Flood]);
        var flows = link.Flows().ToList();

        Assert.Equal(flows, link.Flows());
        Assert.Equal(flows, new SimulatedLink(InjectedFlows.ShortLink, [Flood]).Flows());
        Assert.Empty(flows.Intersect(new SimulatedLink(InjectedFlows.ShortLink with { Seed = 2 }, [Flood]).Flows()));
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(7, false)]
    [InlineData(4096, true)]
    public void Every_record_is_one_that_a_router_could_export(uint sampling, bool asNumbers)
    {
        var options = new LinkOptions
        {
            Seed = sampling,
            Start = DateTimeOffset.FromUnixTimeMilliseconds(1_772_442_000_123),
            Duration = TimeSpan.FromHours(9),
            RecordsPerMinute = 100,
            Sampling = sampling,
            AsNumbers = asNumbers,
        };
        var latestEnd = 0L;

        foreach (var flow in Scenarios.Mixed(options).Flows())
        {
            latestEnd = Math.Max(latestEnd, flow.End);
            Assert.InRange(flow.Start, Math.Max(options.Period.Start, latestEnd - 61_000), options.Period.End);
            Assert.InRange(flow.End, flow.Start, Math.Min(flow.Start + 60_000, options.Period.End));
            Assert.True(flow.Sampling == sampling && flow.Packets > 0 && flow.Packets % sampling == 0);
            Assert.InRange(flow.Bytes, 28 * flow.Packets, 1500 * flow.Packets);
            Assert.True(flow.Source.IsV4 == flow.Destination.IsV4 && flow.Source.IsOwn() != flow.Destination.IsOwn());
            Assert.True(asNumbers == (flow.SourceAs != 0) && asNumbers == (flow.DestinationAs != 0));
            Assert.True(flow.Protocol == IpProtocol.Tcp || flow.TcpFlags == TcpControl.None);
        }

        Assert.InRange(latestEnd, options.Period.End - Period.Minute, options.Period.End);
    }

    [Fact]
    public void Flows_are_made_as_they_are_read()
    {
        var decade = new SimulatedLink(new LinkOptions { Duration = TimeSpan.FromDays(3650) }, []);

        Assert.Equal(1000, decade.Flows().Take(1000).Count());
    }

    [Theory]
    [MemberData(nameof(ImpossibleAnomalies), DisableDiscoveryEnumeration = true)]
    public void An_impossible_anomaly_is_refused_with_the_reason(AnomalySpec spec, string reason)
    {
        var error = Assert.Throws<ArgumentException>(() => new SimulatedLink(InjectedFlows.ShortLink, [spec]));

        Assert.Contains(reason, error.Message);
    }

    [Fact]
    public void Impossible_options_are_refused()
    {
        LinkOptions[] impossible =
        [
            new() { Sampling = 0 },
            new() { RecordsPerMinute = 0 },
            new() { Duration = TimeSpan.Zero },
            new() { Start = default },
        ];

        Assert.All(impossible, link => Assert.Throws<ArgumentOutOfRangeException>(() => new SimulatedLink(link, [])));
    }
}
