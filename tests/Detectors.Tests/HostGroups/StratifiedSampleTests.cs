using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Tests;

public sealed class StratifiedSampleTests
{
    private static readonly GroupSampleKey Key = new(Group: 0, GroupView.ToHosts, Start: 0, End: TestFlows.Minute);
    private static readonly Address Neighbour = Address.Parse("192.0.2.2");

    /// <summary>A huge flood, one record very many times, and a small flood beside them.</summary>
    private static readonly Flow[] Records =
    [
        .. TestFlows.Syns(60_000),
        .. Enumerable.Repeat(TestFlows.Syn(0) with { Destination = Address.Parse("192.0.2.4") }, 30_000),
        .. TestFlows.Syns(300).Select(flow => flow with { Destination = Neighbour }),
    ];

    [Fact]
    public void A_huge_flood_is_thinned_and_measured_exactly_and_a_small_one_keeps_every_record()
    {
        var sample = SampleOf(Records);

        var weights = sample.ThinnedWeights()!;
        var byHost = Enumerable.Range(0, sample.Records.Count).ToLookup(row => sample.Records[row].Flow.Destination);
        Assert.InRange(sample.Records.Count, 300, StratifiedSample.LargestLimit / 2);
        Assert.Equal(300, byHost[Neighbour].Count());
        Assert.Equal(
            [300, 30_000, 60_000],
            byHost.Select(rows => Math.Round(rows.Sum(row => weights[row] * sample.Records[row].Copies))).Order());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(9)]
    public void Neither_the_order_nor_the_division_among_nodes_changes_it(int nodes)
    {
        var shuffled = Records.ToArray();
        new Random(nodes).Shuffle(shuffled);

        var merged = StratifiedSample.Merge(Key, shuffled.Chunk(1 + (shuffled.Length / nodes)).Select(SampleOf));

        var whole = SampleOf(Records);
        Assert.Equal(whole.Strata, merged.Strata);
        Assert.Equal(ContentsOf(whole), ContentsOf(merged));
    }

    [Fact]
    public void A_bin_travels_in_parts_that_merge_into_it_again()
    {
        var bin = TestPipeline.Summarize(Records, BinWidth.OneMinute).Single();

        var parts = bin.InParts().ToArray();

        var merged = parts.Aggregate((sum, part) => sum.Merge(part));
        Assert.InRange(parts.Length, 4, 20);
        Assert.All(parts, part => Assert.InRange(part.CountGroupRecords(), 0, StratifiedSample.LargestLimit));
        Assert.Equal(
            (bin.Records, bin.CountSampled(), false), (merged.Records, merged.CountSampled(), merged.IsDamaged));
        Assert.Equal(bin.Groups, merged.Groups);
    }

    private static IEnumerable<(Flow, int)> ContentsOf(GroupSample sample) =>
        Enumerable.Range(0, sample.Records.Count).Select(row => (sample.Records[row].Flow, sample.Records[row].Copies));

    private static GroupSample SampleOf(Flow[] flows)
    {
        var sample = new StratifiedSample(Key);
        Array.ForEach(flows, flow => sample.Add(flow, weight: 1));
        return sample.Close();
    }
}
