using Anomaly.Alerting.Channels;
using Anomaly.Alerting.Deliveries;
using static Anomaly.Alerting.Tests.AlertingFixture;

namespace Anomaly.Alerting.Tests;

public sealed class DeliveryWorkerTests
{
    private readonly ScriptedChannel _channel = new("first");

    [Fact]
    public async Task A_failed_delivery_is_retried_ever_more_slowly_and_the_next_waits_behind_it()
    {
        _channel.Answer = _ => throw new IOException("no route");
        await using var fixture = Started(_channel);
        fixture.Process(Flood(), Ended(Flood()));

        var pauses = new List<double>();
        while (pauses.Count < 8)
        {
            await fixture.UntilAsync(() => fixture.Deliveries[0].Attempts == pauses.Count + 1);
            var next = fixture.Deliveries[0].NextAttempt!.Value;
            pauses.Add((next - fixture.Clock.GetUtcNow()).TotalSeconds);
            _channel.Answer = pauses.Count < 8 ? _channel.Answer : _ => Task.CompletedTask;
            Assert.Equal(0, fixture.Deliveries[1].Attempts);
            Assert.Contains("first: no route", Assert.Single(fixture.Status.Problems()));
            fixture.Clock.SetUtcNow(next);
        }

        await fixture.UntilAsync(() => fixture.Deliveries.All(each => each.State == DeliveryState.Delivered));
        Assert.Equal([1, 2, 4, 8, 16, 32, 60, 60], pauses);
        Assert.Equal(["a.1", "a.2"], _channel.Received);
        Assert.Empty(fixture.Status.Problems());
    }

    [Fact]
    public async Task A_delivery_waits_as_long_as_the_receiver_asks_and_is_given_up_after_its_time()
    {
        _channel.Answer = _ => throw new DeliveryException("busy") { RetryAfter = TimeSpan.FromMinutes(40) };
        await using var fixture = Started(_channel);
        fixture.Process(Flood());

        await fixture.UntilAsync(() => fixture.Deliveries[0].Attempts == 1);
        Assert.Equal(Morning.AddMinutes(40), fixture.Deliveries[0].NextAttempt);
        fixture.Clock.SetUtcNow(Morning.AddMinutes(40));
        await fixture.UntilAsync(() => fixture.Deliveries[0].State == DeliveryState.Failed);

        Assert.Equal((2, "busy"), (fixture.Deliveries[0].Attempts, fixture.Deliveries[0].Error));
    }

    [Fact]
    public async Task A_permanent_refusal_is_not_retried_and_holds_nothing_up()
    {
        _channel.Answer = alert =>
            alert.Id == "a.1" ? throw new DeliveryException("no") { IsPermanent = true } : Task.CompletedTask;
        await using var fixture = Started(_channel);

        fixture.Process(Flood("a"), Flood("b"));

        await fixture.UntilAsync(() => _channel.Received.Contains("b.1"));
        Assert.Equal((DeliveryState.Failed, 1), (fixture.Deliveries[0].State, fixture.Deliveries[0].Attempts));
    }

    [Fact]
    public async Task A_channel_that_hangs_holds_up_no_other()
    {
        var release = new TaskCompletionSource();
        var hanging = new ScriptedChannel("hanging") { Answer = _ => release.Task };
        await using var fixture = Started(hanging, _channel);

        fixture.Process(Flood(), Ended(Flood()));

        await fixture.UntilAsync(() => _channel.Received.Count == 2);
        Assert.Empty(hanging.Received);
        release.SetResult();
        await fixture.UntilAsync(() => hanging.Received.Count == 2);
    }

    [Fact]
    public async Task A_repeating_channel_gets_the_active_alerts_again_in_their_current_state()
    {
        await using var fixture = Started(_channel);
        fixture.Process(Flood("a"), Flood("b"), Ended(Flood("b")), Flood("a") with { Summary = "larger" });

        fixture.Clock.Advance(_channel.RemindEvery);

        await fixture.UntilAsync(() => !_channel.Reminders.IsEmpty);
        Assert.Equal([("a.1", "larger")], _channel.Reminders.Select(alert => (alert.Id, alert.Summary)));
    }

    [Fact]
    public async Task A_full_queue_gives_up_its_older_deliveries_and_says_so()
    {
        await using var fixture = new AlertingFixture(limit: 2000);

        fixture.Process(Enumerable.Range(0, DeliveryQueue.Capacity + 2).Select(number => Flood($"w{number}")));

        Assert.Equal(DeliveryQueue.Capacity, fixture.Outbox.Workers[0].Queue.Peek().Count);
        var dropped = fixture.Deliveries.Where(delivery => delivery.State == DeliveryState.Failed);
        Assert.Equal(["w1.1", "w2.1"], dropped.Select(delivery => delivery.Alert.Id));
    }

    [Fact]
    public async Task A_restart_gives_up_the_deliveries_of_a_channel_that_is_gone()
    {
        await using var fixture = new AlertingFixture(channels: [_channel]);

        fixture.Outbox.Restore([new Delivery(1, "gone", AlertOf(Flood())), new(2, "first", AlertOf(Flood()))], 2);

        Assert.Equal("the channel is no longer configured", Assert.Single(fixture.Deliveries).Error);
        Assert.Equal(2, fixture.Outbox.Workers[0].Queue.Peek().First?.Place);
    }

    [Fact]
    public async Task A_node_that_is_cut_off_sends_nothing_until_it_is_back()
    {
        var quorum = new FakeQuorum();
        await using var fixture = new AlertingFixture(channels: [_channel], leaderGuard: quorum.Guard);
        fixture.StartWorkers();
        fixture.Process(Flood());

        await fixture.UntilAsync(() => quorum.WasAskedTwice || fixture.Deliveries[0].Attempts > 0);
        Assert.Empty(_channel.Received);
        quorum.Regain();
        await fixture.UntilAsync(() => fixture.Deliveries[0].State == DeliveryState.Delivered);

        Assert.Equal(["a.1"], _channel.Received);
    }

    private static AlertingFixture Started(params IAlertChannel[] channels)
    {
        var fixture = new AlertingFixture(channels: channels);
        fixture.StartWorkers();
        return fixture;
    }
}
