using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.Ingest.Tests;

public sealed class FirewallEventTests
{
    private const int Teardown = 2;
    private const int Update = 5;

    [Theory]
    [InlineData(231, 30, 130)] // repeats the last update
    [InlineData(231, 130, 130)] // gives the total
    [InlineData(231, 150, 150)] // gives a total of which the updates had a part
    [InlineData(231, 5, 135)] // gives the rest
    [InlineData(1, 30, 160)] // plain deltas never repeat
    public void A_teardown_counts_for_what_the_updates_have_not(int counter, int teardown, long total) => Assert.Equal(
        total,
        BytesOf(Event(Update, 100, counter), Event(Update, 30, counter), Event(Teardown, teardown, counter)).Sum());

    [Fact]
    public void Equal_updates_and_other_connections_are_no_repeats() =>
        Assert.Equal([40, 40, 40], BytesOf(Event(Update, 40), Event(Update, 40), Event(Teardown, 40, connection: 2)));

    [Fact]
    public void The_last_update_may_come_after_the_teardown()
    {
        var outcome = DecoderHarness.Of(V9(V9Flows(Event(Teardown, 40), Event(Update, 40))));

        Assert.Equal((1, "repeated-event=1", 0), (outcome.Flows.Count, outcome.Skipped, outcome.Report.Warnings.Count));
    }

    [Fact]
    public void Running_totals_give_their_increase() =>
        Assert.Equal([40, 50, 5], BytesOf(Event(Update, 40, 85), Event(Update, 90, 85), Event(Teardown, 95, 85)));

    [Fact]
    public void An_update_covers_the_time_since_the_one_before()
    {
        var flows = DecoderHarness.Of(V9(V9Flows(Event(Update, 1, time: Now - 60_000), Event(Update, 2)))).Flows;

        Assert.Equal([Now - 120_000, Now - 60_000], flows.Select(flow => flow.Start));
    }

    [Fact]
    public void Only_the_latest_connections_are_remembered()
    {
        var connections = new ReportedFlowStore().Of(default, Now).Connections;
        for (var key = 0ul; key <= 2 * ReportedFlowStore.MinFirewallConnections; key++)
        {
            connections.Find(key).Count(default, Now, isTeardown: false, areTotals: false);
        }

        Assert.Equal(0, connections.Find(0).LastTime);
        Assert.Equal(Now, connections.Find(ReportedFlowStore.MinFirewallConnections).LastTime);
    }

    private static TemplateField[] Event(int kind, int bytes, int counter = 231, int connection = 1, long time = Now) =>
    [
        .. TemplateField.Endpoints, TemplateField.Of(148, connection), TemplateField.Of(233, kind, 1),
        TemplateField.Of(counter, bytes), TemplateField.Of(152, Now - 120_000, 8), TemplateField.Of(323, time, 8),
    ];

    private static IEnumerable<long> BytesOf(params TemplateField[][] events) =>
        DecoderHarness.Of(V9(V9Flows(events))).Flows.Select(flow => flow.Bytes);
}
