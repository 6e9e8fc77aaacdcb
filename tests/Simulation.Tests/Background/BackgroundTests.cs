using Anomaly.Core;

namespace Anomaly.Simulation.Tests;

public sealed class BackgroundTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(32)]
    [InlineData(4096)]
    public void The_link_has_the_wanted_size_from_its_first_minute(uint sampling)
    {
        var options = new LinkOptions { Sampling = sampling, Duration = TimeSpan.FromMinutes(20) };

        var perMinute = new SimulatedLink(options, []).Flows().PerMinute(options);

        Assert.InRange(perMinute.Average() / options.RecordsPerMinute, 0.85, 1.15);
        Assert.InRange(perMinute[0] / perMinute.Average(), 0.8, 1.25);
    }

    [Fact]
    public void Evenings_are_busier_than_nights_and_Monday_mornings_than_Sunday_mornings()
    {
        var sunday = new DateTimeOffset(2026, 3, 1, 0, 0, 0, TimeSpan.Zero);
        var options = new LinkOptions { Start = sunday, Duration = TimeSpan.FromDays(2), RecordsPerMinute = 60 };

        var minutes = new SimulatedLink(options, []).Flows().PerMinute(options);
        var hours = minutes.Chunk(60).Select(hour => (double)hour.Sum()).ToArray();

        Assert.InRange(hours[24 + 20] / hours[24 + 4], 2, 4);
        Assert.InRange(hours[(24 + 7)..(24 + 10)].Sum() / hours[7..10].Sum(), 1.1, 1.6);
    }

    [Fact]
    public void A_few_records_carry_most_of_the_bytes()
    {
        var flows =
            new SimulatedLink(InjectedFlows.ShortLink with { Sampling = 1, RecordsPerMinute = 5000 }, []).Flows();

        var bytes = flows.Select(flow => (double)flow.Bytes).OrderDescending().ToList();

        Assert.InRange(bytes.Take(bytes.Count / 100).Sum() / bytes.Sum(), 0.5, 0.95);
    }

    [Fact]
    public void It_holds_the_harmless_traffic_that_looks_like_attacks()
    {
        var options = new LinkOptions { Sampling = 1, Duration = TimeSpan.FromMinutes(75) };
        var natGateway = new HostPopulation(options).Addresses.NatGateway(0);

        var flows = new SimulatedLink(options, []).Flows().ToList();

        Assert.InRange(flows.ShareWhere(flow => !flow.Source.IsV4), 0.1, 0.25);
        Assert.True(Distinct(flow => flow.SourcePort == 53, flow => flow.Source) > 1000);
        Assert.True(Distinct(flow => flow.SourcePort == 20, flow => flow.DestinationPort) > 50);
        Assert.True(Distinct(flow => flow.DestinationPort == 161, flow => flow.Destination) > 100);
        Assert.True(Distinct(flow => flow.Source == natGateway, flow => flow.Destination) > 500);
        Assert.True(Distinct(flow => flow.TcpFlags == TcpControl.Syn, flow => flow.Source) > 1000);

        int Distinct<T>(Predicate<Flow> filter, Func<Flow, T> key) => flows.FindAll(filter).CountDistinct(key);
    }

    [Fact]
    public void Records_come_in_bursts()
    {
        var flows = new SimulatedLink(InjectedFlows.ShortLink with { RecordsPerMinute = 30_000 }, []).Flows();

        var counts = flows.CountBy(flow => flow.Start / (5 * Period.Second)).Select(each => each.Value).ToList();

        // At a steady rate the variance would be the mean, or twice that if every conversation made two records.
        var mean = counts.Average();
        Assert.InRange(counts.Average(count => (count - mean) * (count - mean)) / mean, 4, 100);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4096)]
    public void The_quiet_scenario_keeps_its_look_alikes_at_any_sampling(uint sampling)
    {
        var link = Scenarios.Named("quiet", seed: 1, sampling, TimeSpan.FromMinutes(75));
        var hosts = new HostPopulation(link.Options).Addresses;

        var flows = link.Flows().ToList();

        Assert.Empty(link.Truth);
        Assert.True(Distinct(flow => flow.Destination == hosts.CdnCache, flow => flow.Source) > 100);
        Assert.True(Distinct(flow => flow.Source == hosts.NatGateway(0), flow => flow.Destination) > 500);
        Assert.True(Distinct(flow => flow.SourcePort == 53, flow => flow.Source) > 300);
        Assert.True(Distinct(flow => flow.SourcePort == 20, flow => flow.DestinationPort) > 100);
        Assert.True(Distinct(flow => flow.DestinationPort == 161, flow => flow.Destination) > 30);

        int Distinct<T>(Predicate<Flow> filter, Func<Flow, T> key) => flows.FindAll(filter).CountDistinct(key);
    }

    [Fact]
    public void Drawing_only_the_seen_conversations_keeps_the_real_packet_rate()
    {
        var options = new LinkOptions { Sampling = 1000, Duration = TimeSpan.FromMinutes(10) };
        var source = new SampledTrafficSource(new WebServers(new HostPopulation(options)), options);
        var exporter = new SimulatedExporter(options, outages: []);
        const int conversations = 1_000_000;

        source.Emit(options.Period.Split(Period.Minute).First(), conversations, exporter, new Prng(1));

        var flows = options.Period.Split(Period.Second).SelectMany(second => exporter.Queue.Take(second.Start));
        Assert.InRange(flows.Sum(flow => flow.Packets) / (conversations * source.PacketsPerConversation), 0.97, 1.03);
    }
}
