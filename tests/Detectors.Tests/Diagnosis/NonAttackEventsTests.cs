using Anomaly.Core;
using Anomaly.Simulation;

namespace Anomaly.Detectors.Tests;

public sealed class NonAttackEventsTests
{
    [Fact]
    public void A_flash_crowd_pages_nobody() =>
        Assert.Equal(
            Severity.Info,
            TestLinks.With(new FlashCrowdSpec(TestLinks.AfterWarmUp, 0.4)).AssertSingleIncident().Severity);

    [Fact]
    public void A_heavy_flow_pages_nobody() =>
        Assert.Equal(
            Severity.Info,
            TestLinks.With(new HeavyFlowSpec(TestLinks.AfterWarmUp, 1)).AssertSingleIncident().Severity);

    [Fact]
    public void An_outage_is_critical() =>
        Assert.Equal(
            Severity.Critical,
            TestLinks.With(new OutageSpec(TestLinks.AfterWarmUp, 0.8)).AssertSingleIncident().Severity);

    [Fact]
    public void A_link_that_loses_half_is_an_outage_even_after_many_floods()
    {
        var floods = Enumerable.Range(0, 8)
            .Select(number => new FloodSpec(
                FloodVector.Syn, Timing.Minutes(at: 10 + (14 * number), length: 4), Share: 0.45));
        var options = TestLinks.Options with { Duration = TimeSpan.FromMinutes(135) };
        var link = new SimulatedLink(options, [.. floods, new OutageSpec(Timing.Minutes(at: 122, length: 8), 0.5)]);

        Assert.Single(link.Detect(), incident => incident.Kind == IncidentKind.Outage);
    }

    [Fact]
    public void A_gap_in_the_input_is_no_outage()
    {
        var gapStart = TestLinks.Options.Start.AddMinutes(34).ToUnixTimeMilliseconds();
        var flows = TestLinks.With().Flows()
            .Where(flow => flow.End < gapStart || flow.End > gapStart + (7 * TestFlows.Minute));

        Assert.Empty(TestPipeline.Detect(flows, TestLinks.Settings));
    }

    [Fact]
    public void One_silent_exporter_of_several_is_no_outage_but_the_same_loss_at_all_of_them_is()
    {
        var gapStart = TestLinks.Options.Start.AddMinutes(34).ToUnixTimeMilliseconds();
        var flows = TestLinks.With().Flows().Select((flow, index) => (Flow: flow, Index: index)).ToArray();
        Incident[] DetectWith(Func<int, int> exporterOf) => TestPipeline.Detect(
            from each in flows
            where each.Index % 4 == 0 || each.Flow.End < gapStart || each.Flow.End > gapStart + (7 * TestFlows.Minute)
            select each.Flow with { Exporter = Address.FromV4(1 + (uint)exporterOf(each.Index)) },
            TestLinks.Settings);

        Assert.Empty(DetectWith(index => Math.Min(1, index % 4)));
        Assert.Equal(IncidentKind.Outage, Assert.Single(DetectWith(index => index / 4 % 2)).Kind);
    }

    [Theory]
    [InlineData(FloodShape.Steady)]
    [InlineData(FloodShape.Ramped)]
    public void The_end_of_a_flood_that_dwarfed_the_link_is_no_outage(FloodShape shape)
    {
        var options = TestLinks.Options with { Duration = TimeSpan.FromMinutes(150), RecordsPerMinute = 400 };
        var flood = new FloodSpec(FloodVector.Syn, Timing.Minutes(at: 35, length: 100), Share: 2) { Shape = shape };

        Assert.Equal(IncidentKind.Ddos, Assert.Single(new SimulatedLink(options, [flood]).Detect()).Kind);
    }

    [Theory]
    [InlineData(2, 300, 1000)]
    [InlineData(3, 1500, 1000)]
    [InlineData(4, 800, 1)]
    public void A_quiet_link_is_silent(ulong seed, int recordsPerMinute, uint sampling)
    {
        var options = new LinkOptions
        {
            Seed = seed,
            Duration = TimeSpan.FromMinutes(90),
            RecordsPerMinute = recordsPerMinute,
            Sampling = sampling,
        };

        Assert.Empty(new SimulatedLink(options, []).Detect());
    }

    [Fact]
    public void Pollers_and_resolvers_are_silent_where_only_incoming_traffic_is_exported()
    {
        var own = new NetworkSet(SimulatedLink.Networks);
        var link = Scenarios.Named(Scenarios.QuietName, seed: 13, sampling: 1000, TimeSpan.FromHours(3));

        Assert.Empty(
            TestPipeline.Detect(link.Flows().Where(flow => own.Contains(flow.Destination)), TestLinks.Settings));
    }

    [Fact]
    public void An_empty_input_is_silent() => Assert.Empty(TestPipeline.Detect([], TestLinks.Settings));
}
