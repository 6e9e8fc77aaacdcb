using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Tests;

public sealed class SummarizerTests
{
    private static readonly Flow OverThreeBins =
        TestFlows.Syn(0) with { Start = 30_000, End = 150_000, Packets = 400, Bytes = 4000 };

    private readonly Summarizer _summarizer = new(BinWidth.OneMinute);

    [Fact]
    public void A_long_flow_is_spread_over_its_bins()
    {
        var bins = TestPipeline.Summarize([OverThreeBins], BinWidth.OneMinute);

        Assert.Equal([100, 200, 100], bins.Select(bin => bin.Packets));
        Assert.Equal([1000, 2000, 1000], bins.Select(bin => bin.GroupBytes.Sum()));
        Assert.Equal([100, 200, 100], bins.Select(bin => bin.Weigh(BinWidth.OneMinute).Single().Tally.Packets));
        Assert.Equal([true, false, false], bins.Select(bin => bin.Weigh(BinWidth.OneMinute).Single().Opens));
        Assert.Equal([false, false, true], bins.Select(bin => bin.HasEndedFlows));
        Assert.Equal([1, 0, 0], bins.Select(bin => bin.Records));
    }

    [Theory]
    [InlineData(300)]
    [InlineData(18_000)]
    [InlineData(200_000)]
    public void Merged_summaries_are_the_summary_of_all_their_flows(int count)
    {
        // Uneven shares, and records that are repeated at another node.
        var varied = TestFlows.Syns(count).Select((flow, index) => flow with { Packets = 1 + (index % 500) }).ToArray();
        Flow[] flows = [.. varied, .. varied[..(count / 3)]];
        var random = new Random(1);
        var shares = flows.GroupBy(_ => Math.Min(random.Next(20), 2)).ToList();

        var merged = shares.Select(share => TestPipeline.Summarize(share, BinWidth.OneMinute).Single())
            .Aggregate((all, next) => all.Merge(next));

        var whole = TestPipeline.Summarize(flows, BinWidth.OneMinute).Single();
        Assert.Equal((flows.Length, whole.Packets), (merged.Records, merged.Packets));
        Assert.Equal(whole.GroupFlows.Concat(whole.GroupBytes), merged.GroupFlows.Concat(merged.GroupBytes));
        Assert.Equal(
            whole.Weigh(BinWidth.OneMinute).Select(sampled => (sampled.Flow, sampled.Tally)),
            merged.Weigh(BinWidth.OneMinute).Select(sampled => (sampled.Flow, sampled.Tally)));
    }

    [Fact]
    public void A_flow_that_ends_with_a_bin_does_not_touch_the_next()
    {
        var bins = TestPipeline.Summarize([OverThreeBins with { End = TestFlows.Minute }], BinWidth.OneMinute);

        Assert.Equal(400, Assert.Single(bins).Packets);
    }

    [Fact]
    public void Only_the_bins_before_the_watermark_close()
    {
        _summarizer.AddAll(
            [TestFlows.Syn(0, 17 * TestFlows.Minute), TestFlows.Syn(1, TestFlows.Minute), TestFlows.Syn(2, 0)]);

        Assert.Equal([0, 1], _summarizer.CloseBefore(17).Select(bin => bin.Bin));
        Assert.Equal([17], _summarizer.CloseBefore(18).Select(bin => bin.Bin));
    }

    [Fact]
    public void A_late_share_is_counted_and_never_piled_onto_an_open_bin()
    {
        _summarizer.CloseBefore(1);

        _summarizer.AddAll([OverThreeBins, TestFlows.Syn(1, time: 59_999), TestFlows.Syn(2, time: 60_000)]);

        Assert.Equal(2, _summarizer.LateFlows);
        Assert.Equal([201, 100], _summarizer.CloseBefore(long.MaxValue).Select(bin => bin.Packets));
    }

    [Fact]
    public void Adding_allocates_nothing_per_flow()
    {
        const int Batches = 500;

        // Until every group is full, memory does grow.
        _summarizer.AddAll(TestFlows.Syns(600_000));
        var batch = FlowBatch.Rent();
        long allocated = 0;

        foreach (var chunk in TestFlows.Syns(Batches * FlowBatch.Capacity, first: 600_000).Chunk(FlowBatch.Capacity))
        {
            batch.Clear();
            Array.ForEach(chunk, flow => batch.Add(flow));
            var before = GC.GetAllocatedBytesForCurrentThread();
            _summarizer.Add(batch);
            allocated += GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The shared pool may have to replace a buffer that another test took; an object per flow would be 24 bytes.
        Assert.InRange(allocated, 0, 4 * Batches * FlowBatch.Capacity);
    }
}
