using Anomaly.Core;
using Anomaly.Detectors.Igte;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Voting;
using Anomaly.Simulation;

namespace Anomaly.Detectors.Tests;

public sealed class IgteTests
{
    private static readonly BinSketch AnyBin = TestPipeline.Sketch([TestFlows.Syn(0)], TestLinks.Settings)[0];

    [Fact]
    public void The_entropies_are_over_the_groups()
    {
        var entropies = GroupEntropies.Of(groupBytes: [100, 0, 300, 600], groupFlows: [1, 0, 2, 2]);

        // From scipy.stats.entropy.
        Assert.Equal(0.8979457248567797, entropies.Traffic, 1e-12);
        Assert.Equal(1.0549201679861442, entropies.Flows, 1e-12);
    }

    [Fact]
    public void Votes_on_a_point_off_the_line_only()
    {
        var detector = TrainedOn(slope: 1);

        Assert.Empty(detector.Judge(BinAt(traffic: 5.1, flows: 6.1)));
        Assert.Equal(SuspectKind.Link, Assert.Single(detector.Judge(BinAt(traffic: 4, flows: 6.1))).Kind);
    }

    [Fact]
    public void As_published_it_abstains_when_the_tests_reject_the_line()
    {
        Assert.Empty(TrainedOn(slope: 0, options: IgteOptions.Paper).Judge(BinAt(traffic: 4, flows: 6.1)));
        Assert.Single(TrainedOn(slope: 1, options: IgteOptions.Paper).Judge(BinAt(traffic: 4, flows: 6.1)));
    }

    [Fact]
    public void By_default_a_slope_of_one_stands_in_for_a_rejected_line()
    {
        var detector = TrainedOn(slope: 0);

        Assert.Empty(detector.Judge(BinAt(traffic: 5, flows: 6.1)));
        var vote = Assert.Single(detector.Judge(BinAt(traffic: 4, flows: 6.1))).Vote;
        Assert.Contains(new Fact("slope", "1 (assumed)"), vote.Evidence);
    }

    [Fact]
    public void Abstains_without_byte_counts()
    {
        var detector = new IgteDetector(new IgteOptions());
        detector.Train([.. Enumerable.Range(0, 30).Select(step => BinAt(traffic: 0, flows: 6 + (step / 100.0)))]);

        Assert.Empty(detector.Judge(BinAt(traffic: 0, flows: 2)));
    }

    [Fact]
    public void Abstains_after_too_few_bins() =>
        Assert.Empty(TrainedOn(slope: 1, bins: 9).Judge(BinAt(traffic: 4, flows: 6.1)));

    [Fact]
    public void An_attack_does_not_bend_the_line_but_a_lasting_change_does()
    {
        var detector = TrainedOn(slope: 1);
        var offTheLine = BinAt(traffic: 4, flows: 6.1);

        var votes = Enumerable.Range(0, 100).Select(_ => detector.Judge(offTheLine).Count).ToArray();

        Assert.DoesNotContain(0, votes[..60]);
        Assert.Equal(0, votes[^1]);
    }

    [Theory]
    [InlineData(2, Direction.Incoming, false)]
    [InlineData(3, Direction.Outgoing, false)]
    [InlineData(4, Direction.Incoming, true)]
    public void Alone_it_names_a_heavy_flow(ulong seed, Direction direction, bool ipv6)
    {
        var transfer = new HeavyFlowSpec(TestLinks.AfterWarmUp, Share: 1) { Direction = direction, Ipv6 = ipv6 };
        var link = new SimulatedLink(TestLinks.Options with { Seed = seed }, [transfer]);

        var incident =
            Assert.Single(TestPipeline.Detect(link.Flows(), TestLinks.Settings with { EnabledMethods = ["igte"] }));

        Assert.Equal(1, Scorecard.Of([incident], link.Truth).RightlyNamed);
    }

    private static IgteDetector TrainedOn(double slope, int bins = 30, IgteOptions? options = null)
    {
        var warmUp = new List<BinSketch>();
        for (var step = 0; step < bins; step++)
        {
            var noise = step % 2 == 0 ? 0.01 : -0.01;
            warmUp.Add(BinAt(traffic: 5 + (slope * step / 100) + noise, flows: 6 + (step / 100.0)));
        }

        var detector = new IgteDetector(options ?? new IgteOptions());
        detector.Train(warmUp);
        return detector;
    }

    private static BinSketch BinAt(double traffic, double flows) =>
        AnyBin with { GroupEntropies = new GroupEntropies(traffic, flows) };
}
