using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Tests;

public sealed class PrioritySampleTests
{
    private const int Capacity = 64;

    [Fact]
    public void Is_exact_while_everything_fits()
    {
        var flows = Varied(Capacity);

        var sample = SampleOf(flows);

        Assert.Equal(flows, sample.Select(sampled => sampled.Flow).OrderBy(flow => flow.Source));
        Assert.All(sample, sampled => Assert.Equal(new Volume(1, sampled.Flow.Packets, 40), sampled.Tally.Volume));
    }

    [Fact]
    public void Ignores_the_order_of_arrival_even_of_repeated_records()
    {
        Flow[] flows = [.. Varied(5000), .. Varied(2500)];
        var expected = SampleOf(flows).Select(sampled => (sampled.Flow, sampled.Tally)).ToArray();

        Assert.Equal(Capacity, expected.Length);
        for (var seed = 0; seed < 10; seed++)
        {
            new Random(seed).Shuffle(flows);
            Assert.Equal(expected, SampleOf(flows).Select(sampled => (sampled.Flow, sampled.Tally)));
        }
    }

    [Fact]
    public void Estimates_without_bias()
    {
        const int Count = 1000;
        const int Trials = 4000;
        var flows = Varied(Count);

        var estimates = Enumerable.Range(0, Trials)
            .Select(trial => SampleOf(flows.Select(flow => flow with { SourcePort = (ushort)trial })))
            .Select(sample => sample.Aggregate(default(Tally), (sum, sampled) => sum + sampled.Tally))
            .ToArray();

        // Tight enough to show a threshold that is off by one place, which is a bias of 1/64.
        Assert.Equal(1, estimates.Average(tally => tally.Packets) / flows.Sum(flow => flow.Packets), 0.007);
        Assert.Equal(1, estimates.Average(tally => tally.Flows) / Count, 0.015);
    }

    [Fact]
    public void Keeps_a_huge_flow_among_a_million_tiny_ones()
    {
        var huge = TestFlows.Syn(-1) with { Packets = 10_000_000, Bytes = 15_000_000_000 };

        var bin = Assert.Single(TestPipeline.Sketch(TestFlows.Syns(1_000_000).Prepend(huge), TestLinks.Settings));

        Assert.Equal(FlowHash.Shards * OpenBin.SampleSize, bin.Sample.Length);
        Assert.Equal(huge.Bytes, Assert.Single(bin.Sample, sampled => sampled.Flow == huge).Tally.Bytes);
        Assert.InRange(bin.Sample.Sum(sampled => sampled.Tally.Flows), 930_000, 1_070_000);
    }

    [Fact]
    public void Identical_records_are_counted_in_one_place()
    {
        var repeated = TestFlows.Syn(-1);

        var sample = SampleOf(Enumerable.Repeat(repeated, 10_000).Concat(Varied(10)));

        Assert.Equal(11, sample.Length);
        Assert.Equal(10_000, Assert.Single(sample, sampled => sampled.Flow == repeated).Tally.Flows);
    }

    private static Flow[] Varied(int count) =>
        [.. TestFlows.Syns(count).Select((flow, index) => flow with { Packets = 1 + (index % 10) })];

    private static SampledFlow[] SampleOf(IEnumerable<Flow> flows)
    {
        var sample = new PrioritySample(Capacity);
        foreach (var flow in flows)
        {
            sample.Offer(flow, FlowHash.OfRecord(FlowHash.OfTuple(flow), flow), size: flow.Packets);
        }

        var closed = sample.Close();
        var weighed = new SampledFlow[closed.Entries.Length];
        closed.Weigh(0, TestFlows.Minute, weighed);
        return weighed;
    }
}
