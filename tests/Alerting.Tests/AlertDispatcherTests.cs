using Anomaly.Alerting.Notifications;
using Anomaly.Core;
using static Anomaly.Alerting.Tests.AlertingFixture;

namespace Anomaly.Alerting.Tests;

public sealed class AlertDispatcherTests
{
    private static readonly Incident Worse = Flood(severity: Severity.Critical);

    [Fact]
    public async Task An_incident_is_sent_when_it_opens_grows_worse_and_ends_and_not_in_between()
    {
        await using var fixture = new AlertingFixture();

        fixture.Process(Flood(), Flood() with { Flows = 9 }, Worse, Worse, Flood(), Ended(Worse), Ended(Worse), Worse);

        Assert.Equal(["a.1 opened", "a.2 escalated", "a.3 ended"], fixture.Sent);
    }

    [Theory]
    [InlineData(Severity.Info, 3)]
    [InlineData(Severity.Warning, 2)]
    [InlineData(Severity.Critical, 1)]
    public async Task Only_the_minimum_severity_and_above_is_sent(Severity least, int expected)
    {
        await using var fixture = new AlertingFixture(least);

        fixture.Process(Enum.GetValues<Severity>().Select(severity => Flood($"{severity}", severity)));

        Assert.Equal(expected, fixture.Sent.Length);
        Assert.All(fixture.Deliveries, delivery => Assert.True(delivery.Alert.Severity >= least));
    }

    [Fact]
    public async Task A_harmless_incident_opens_when_it_turns_harmful()
    {
        await using var fixture = new AlertingFixture();

        fixture.Process(Flood(severity: Severity.Info), Worse);

        Assert.Equal(["a.1 opened"], fixture.Sent);
    }

    [Fact]
    public async Task The_replay_after_a_restart_sends_only_what_is_new()
    {
        await using var before = new AlertingFixture();
        before.Process(Flood("a"), Flood("b"), Flood("c"), Ended(Flood("c")));
        await using var after = new AlertingFixture();
        after.Dispatcher.Restore(before.WriteBuffer.Unsaved().OfType<NotificationState>());

        after.Process(Flood("a"), Ended(Flood("b")), Ended(Flood("c")), Flood("d"));

        Assert.Equal(["b.2 ended", "d.1 opened"], after.Sent);
        Assert.Equal(["a.1", "d.1"], after.Dispatcher.Firing().Select(alert => alert.Id).Order());
    }

    [Fact]
    public async Task An_incident_first_seen_when_it_is_over_opens_and_ends_unless_it_is_history()
    {
        await using var fixture = new AlertingFixture();

        fixture.Process(Ended(Flood("a")), Ended(Flood("old") with { End = Morning.AddDays(-1) }));

        Assert.Equal(["a.1 opened", "a.2 ended"], fixture.Sent);
    }

    [Fact]
    public async Task An_ended_incident_with_new_activity_opens_again()
    {
        await using var fixture = new AlertingFixture();

        fixture.Process(Flood(), Ended(Flood()), Flood() with { End = Morning.AddSeconds(5) });

        Assert.Equal(["a.1 opened", "a.2 ended", "a.3 opened"], fixture.Sent);
    }

    [Fact]
    public async Task The_labels_stay_when_the_incident_is_named_anew()
    {
        await using var fixture = new AlertingFixture();

        fixture.Process(Flood() with { Kind = IncidentKind.Dos });
        fixture.Process(Ended(Worse with { Target = Prefix.Parse("100.64.3.0/24") }));

        Assert.All(fixture.Deliveries, delivery =>
            Assert.Equal(("dos", "100.64.3.7"), (delivery.Alert.Labels["kind"], delivery.Alert.Labels["target"])));
        Assert.Equal("100.64.3.0/24", fixture.Deliveries[^1].Alert.Field("target"));
    }

    [Fact]
    public async Task A_storm_is_one_alert_and_its_largest_incidents_follow_in_turn()
    {
        await using var fixture = new AlertingFixture(limit: 2);

        fixture.Process(Enumerable.Range(0, 1000).Select(number => Flood($"w{number}") with { PeakPps = number }));
        fixture.Process(Worse);
        fixture.Advance(TimeSpan.FromSeconds(1));
        fixture.Process(Ended(Flood("w999")));
        fixture.Advance(TimeSpan.FromMinutes(1));

        var storm = Assert.Single(fixture.Deliveries, delivery => delivery.Alert.Event == AlertEvent.Storm);
        Assert.Equal(
            ["w0.1", "w1.1", "a.1", storm.Alert.Id, "w998.1", "w997.1"],
            fixture.Deliveries.Select(delivery => delivery.Alert.Id));
        Assert.StartsWith("Alerts for 995 active incidents", Assert.Single(fixture.Status.Problems()));
    }

    [Fact]
    public async Task A_storm_of_warnings_is_bounded_and_leaves_room_for_a_critical_incident()
    {
        await using var fixture = new AlertingFixture(limit: 1);

        fixture.Process(Enumerable.Range(0, NotificationCache.Capacity + 500).Select(number => Flood($"w{number}")));
        fixture.Process(Worse);

        Assert.Equal((2, 0, NotificationCache.Capacity - 1), fixture.Dispatcher.Count());
        Assert.Equal(["w0.1 opened", "a.1 opened"], fixture.Sent);
    }

    [Fact]
    public async Task An_incident_that_is_never_reported_again_stops_firing()
    {
        await using var fixture = new AlertingFixture();
        fixture.Process(Flood());

        fixture.Advance(TimeSpan.FromHours(4));

        Assert.Empty(fixture.Dispatcher.Firing());
        Assert.Equal(
            NotificationPhase.Closed, Assert.Single(fixture.WriteBuffer.Unsaved().OfType<NotificationState>()).Phase);
    }
}
