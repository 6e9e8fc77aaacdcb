using Akka.Actor;
using Anomaly.Actors.Ingestion;
using Anomaly.Actors.Live;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Actors.Tests.Live;

public sealed class FeedTests
{
    [Fact]
    public void A_feed_whose_actor_makes_no_progress_takes_only_as_many_batches_as_it_has_credits()
    {
        using var cluster = new TestCluster();
        using var system = LocalActorSystem.Create();
        var clock = new LiveClock(Traffic.Settings.Bin, new LiveOptions(), cluster);
        var site = new FeedSite(system, ActorRefs.Nobody, clock, new GlancePost(ActorRefs.Nobody), _ => { });
        var feed = new Feed("all", Traffic.Settings, site);
        system.Dispose();

        var accepted = Enumerable.Range(0, 1000).Count(_ => feed.TryAccept(Traffic.BatchOf([]), cluster.Now));

        Assert.Equal(Feed.InitialCredits, accepted);
    }

    [Fact]
    public void A_shelf_shows_busy_bins_one_at_a_time_and_keeps_them_until_they_are_judged()
    {
        var busy = Traffic.FloodSummary(40_000).Single();
        var shelf = new Shelf(closedBefore: 0);
        shelf.Put([busy with { Bin = 1 }, busy with { Bin = 2 }], closedBefore: 5);

        Assert.Equal((1, 2), Shown(shelf, from: 0));
        Assert.Equal((1, 2), Shown(shelf, from: 0));
        shelf.Discard(new Judged("all", Before: 2, HeardBefore: 2));
        Assert.Equal((2, 5), Shown(shelf, from: 0));
        Assert.Equal(0, shelf.Uncollected);
    }

    [Fact]
    public void A_full_shelf_gives_up_its_oldest_bins_and_says_so()
    {
        var busy = Traffic.FloodSummary(40_000).Single();
        var shelf = new Shelf(closedBefore: 0);

        shelf.Put(Enumerable.Range(1, 10).Select(bin => busy with { Bin = bin }), closedBefore: 11);

        Assert.Equal((80_000, 3), (shelf.Uncollected, shelf.Show(from: 0).WholeFrom));
    }

    [Fact]
    public void A_bin_that_may_have_been_shown_is_not_inherited()
    {
        var shelf = new Shelf(closedBefore: 5);

        Assert.False(shelf.TryInherit(BinSummary.Lost(4)));
        Assert.True(shelf.TryInherit(BinSummary.Lost(5)));
    }

    private static (long Bin, long? Until) Shown(Shelf shelf, long from)
    {
        var share = shelf.Show(from);
        return (Assert.Single(share.Bins).Bin, share.Until);
    }
}
