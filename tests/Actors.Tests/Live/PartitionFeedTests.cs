using Akka.Actor;
using Anomaly.Actors.Ingestion;
using Anomaly.Actors.Live;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Actors.Tests.Live;

public sealed class PartitionFeedTests
{
    [Fact]
    public void A_feed_whose_actor_makes_no_progress_takes_only_as_many_batches_as_it_has_credits()
    {
        using var cluster = new TestCluster();
        using var system = LocalActorSystem.Create();
        var clock = new LiveClock(ActorTestData.Settings.Bin, new LiveOptions(), cluster.Clock);
        var context = new FeedContext(
            system, ActorRefs.Nobody, clock, new SampleBatchSender(ActorRefs.Nobody), _ => { });
        var feed = new PartitionFeed("all", ActorTestData.Settings, context);
        system.Dispose();

        var accepted = Enumerable.Range(0, 1000).Count(_ => feed.TryAccept(ActorTestData.BatchOf([]), cluster.Now));

        Assert.Equal(PartitionFeed.InitialCredits, accepted);
    }

    [Fact]
    public void The_buffer_returns_busy_bins_one_at_a_time_and_keeps_them_until_they_are_evaluated()
    {
        var busy = ActorTestData.FloodSummary(40_000).Single();
        var buffer = new ClosedBinBuffer(closedBefore: 0);
        buffer.Put([busy with { Bin = 1 }, busy with { Bin = 2 }], closedBefore: 5);

        Assert.Equal((1, 2), FirstBinRead(buffer, from: 0));
        Assert.Equal((1, 2), FirstBinRead(buffer, from: 0));
        buffer.Discard(new BinsEvaluated("all", Before: 2, HeardBefore: 2));
        Assert.Equal((2, 5), FirstBinRead(buffer, from: 0));
        Assert.Equal(0, buffer.Uncollected);
    }

    [Fact]
    public void A_full_buffer_drops_its_oldest_bins_and_reports_the_loss()
    {
        var busy = ActorTestData.FloodSummary(40_000).Single();
        var buffer = new ClosedBinBuffer(closedBefore: 0);

        buffer.Put(Enumerable.Range(1, 10).Select(bin => busy with { Bin = bin }), closedBefore: 11);

        Assert.Equal((80_000, 3), (buffer.Uncollected, buffer.Read(from: 0).WholeFrom));
    }

    [Fact]
    public void A_bin_that_may_have_been_fetched_is_not_accepted_in_a_handoff()
    {
        var buffer = new ClosedBinBuffer(closedBefore: 5);

        Assert.False(buffer.TryAcceptHandoff(BinSummary.Lost(4)));
        Assert.True(buffer.TryAcceptHandoff(BinSummary.Lost(5)));
    }

    private static (long Bin, long? Until) FirstBinRead(ClosedBinBuffer buffer, long from)
    {
        var reply = buffer.Read(from);
        return (Assert.Single(reply.Bins).Bin, reply.Until);
    }
}
