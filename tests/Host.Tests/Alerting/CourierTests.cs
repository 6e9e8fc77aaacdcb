using Anomaly.Host.Alerting.Channels;
using Anomaly.Host.Alerting.Delivering;
using static Anomaly.Host.Tests.Alerting.Office;

namespace Anomaly.Host.Tests.Alerting;

public sealed class CourierTests
{
    private readonly ScriptedChannel _channel = new("first");

    [Fact]
    public async Task A_failed_delivery_is_retried_ever_more_slowly_and_the_next_waits_behind_it()
    {
        _channel.Answer = _ => throw new IOException("no route");
        await using var office = Started(_channel);
        office.Hear(Flood(), Ended(Flood()));

        var pauses = new List<double>();
        while (pauses.Count < 8)
        {
            await office.UntilAsync(() => office.Deliveries[0].Attempts == pauses.Count + 1);
            var next = office.Deliveries[0].NextAttempt!.Value;
            pauses.Add((next - office.Clock.Now).TotalSeconds);
            _channel.Answer = pauses.Count < 8 ? _channel.Answer : _ => Task.CompletedTask;
            Assert.Equal(0, office.Deliveries[1].Attempts);
            Assert.Contains("first: no route", Assert.Single(office.Status.Problems()));
            office.Clock.Now = next;
        }

        await office.UntilAsync(() => office.Deliveries.All(each => each.State == DeliveryState.Delivered));
        Assert.Equal([1, 2, 4, 8, 16, 32, 60, 60], pauses);
        Assert.Equal(["a.1", "a.2"], _channel.Taken);
        Assert.Empty(office.Status.Problems());
    }

    [Fact]
    public async Task A_delivery_waits_as_long_as_the_receiver_asks_and_is_given_up_after_its_time()
    {
        _channel.Answer = _ => throw new DeliveryException("busy") { RetryAfter = TimeSpan.FromMinutes(40) };
        await using var office = Started(_channel);
        office.Hear(Flood());

        await office.UntilAsync(() => office.Deliveries[0].Attempts == 1);
        Assert.Equal(Morning.AddMinutes(40), office.Deliveries[0].NextAttempt);
        office.Clock.Now = Morning.AddMinutes(40);
        await office.UntilAsync(() => office.Deliveries[0].State == DeliveryState.Failed);

        Assert.Equal((2, "busy"), (office.Deliveries[0].Attempts, office.Deliveries[0].Error));
    }

    [Fact]
    public async Task A_permanent_refusal_is_not_retried_and_holds_nothing_up()
    {
        _channel.Answer = alert =>
            alert.Id == "a.1" ? throw new DeliveryException("no") { IsPermanent = true } : Task.CompletedTask;
        await using var office = Started(_channel);

        office.Hear(Flood("a"), Flood("b"));

        await office.UntilAsync(() => _channel.Taken.Contains("b.1"));
        Assert.Equal((DeliveryState.Failed, 1), (office.Deliveries[0].State, office.Deliveries[0].Attempts));
    }

    [Fact]
    public async Task A_channel_that_hangs_holds_up_no_other()
    {
        var release = new TaskCompletionSource();
        var hanging = new ScriptedChannel("hanging") { Answer = _ => release.Task };
        await using var office = Started(hanging, _channel);

        office.Hear(Flood(), Ended(Flood()));

        await office.UntilAsync(() => _channel.Taken.Count == 2);
        Assert.Empty(hanging.Taken);
        release.SetResult();
        await office.UntilAsync(() => hanging.Taken.Count == 2);
    }

    [Fact]
    public async Task A_forgetful_channel_is_reminded_of_what_is_active_as_it_is_now()
    {
        await using var office = Started(_channel);
        office.Hear(Flood("a"), Flood("b"), Ended(Flood("b")), Flood("a") with { Summary = "larger" });

        office.Clock.Now += _channel.RemindEvery;

        await office.UntilAsync(() => !_channel.Reminders.IsEmpty);
        Assert.Equal([("a.1", "larger")], _channel.Reminders.Select(alert => (alert.Id, alert.Summary)));
    }

    [Fact]
    public async Task A_full_queue_gives_up_its_older_deliveries_and_says_so()
    {
        await using var office = new Office(limit: 2000);

        office.Hear(Enumerable.Range(0, DeliveryQueue.Capacity + 2).Select(number => Flood($"w{number}")));

        Assert.Equal(DeliveryQueue.Capacity, office.Outbox.Couriers[0].Queue.Peek().Count);
        var dropped = office.Deliveries.Where(delivery => delivery.State == DeliveryState.Failed);
        Assert.Equal(["w1.1", "w2.1"], dropped.Select(delivery => delivery.Alert.Id));
    }

    [Fact]
    public async Task A_restart_gives_up_the_deliveries_of_a_channel_that_is_gone()
    {
        await using var office = new Office(channels: [_channel]);

        office.Outbox.Restore([new Delivery(1, "gone", AlertOf(Flood())), new(2, "first", AlertOf(Flood()))], 2);

        Assert.Equal("the channel is no longer configured", Assert.Single(office.Deliveries).Error);
        Assert.Equal(2, office.Outbox.Couriers[0].Queue.Peek().First?.Place);
    }

    [Fact]
    public async Task A_node_that_is_cut_off_sends_nothing_until_it_is_back()
    {
        var majority = new Majority();
        await using var office = new Office(channels: [_channel], mandate: majority.Mandate);
        office.StartCouriers();
        office.Hear(Flood());

        await office.UntilAsync(() => majority.WasAskedTwice || office.Deliveries[0].Attempts > 0);
        Assert.Empty(_channel.Taken);
        majority.Regain();
        await office.UntilAsync(() => office.Deliveries[0].State == DeliveryState.Delivered);

        Assert.Equal(["a.1"], _channel.Taken);
    }

    private static Office Started(params IAlertChannel[] channels)
    {
        var office = new Office(channels: channels);
        office.StartCouriers();
        return office;
    }
}
