using Anomaly.Core;
using Anomaly.Detectors.Senatus;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Voting;
using Anomaly.Simulation;

namespace Anomaly.Detectors.Tests;

public sealed class SenatusTests
{
    private static readonly DetectionSettings Alone = TestLinks.Settings with { EnabledMethods = ["senatus"] };

    [Fact]
    public void The_approximation_error_counts_the_bars_that_are_not_kept()
    {
        ushort[] ports = [80, 80, 80, 80, 22, 22, 1, 2, 3, 4, 5];
        var sample = TestFlows.AsSample(ports.Select(port => TestFlows.Syn(0) with { DestinationPort = port }));

        var histograms = new SmallFlowCounter(new SenatusOptions { BarsKept = 2 }).Count(sample);

        // The bars are 4, 2 and five times 1, and their squares add up to 25.
        var histogram = histograms.Of(Heuristic.FewPackets, Feature.DestinationPort);
        Assert.Equal(0.6, histogram.ApproximationError(bars: 1), 1e-12);
        Assert.Equal(Math.Sqrt(0.2), histogram.ApproximationError(bars: 2), 1e-12);
        Assert.Equal(0, histograms.Of(Heuristic.FewPackets, Feature.SourcePort).ApproximationError(bars: 1));
    }

    [Theory]
    [InlineData(1, 40, "H1, H2")]
    [InlineData(3, 1500, "H1")]
    [InlineData(4, 60, "H2")]
    [InlineData(4, 1500, null)]
    public void What_either_heuristic_finds_is_reported_once(int packets, int bytes, string? heuristics)
    {
        var (detector, flooded) = BeforeFlood(flow => flow with { Packets = packets, Bytes = bytes });

        var facts = detector.Judge(flooded).SelectMany(suspect => suspect.Vote.Evidence);

        Assert.Equal(heuristics, facts.SingleOrDefault(fact => fact.Name == "heuristics")?.Value);
    }

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 0)]
    public void Verdicts_on_incidents_decide_whether_their_like_is_suspected(bool isAttack, int suspects)
    {
        var link = TestLinks.With(new FloodSpec(FloodVector.Syn, TestLinks.AfterWarmUp, Share: 0.4));
        var incident = Assert.Single(TestPipeline.Detect(link.Flows(), Alone));
        var (detector, flooded) = BeforeFlood(flow => flow);

        var label = LabelledAnomaly.Of(incident, isAttack, Alone.Bin);
        for (var verdict = 0; verdict < 5; verdict++)
        {
            ((ITeachable)detector).Teach(label);
        }

        Assert.InRange(
            label.Intensity, 0.3 * TestLinks.Options.RecordsPerMinute, 0.5 * TestLinks.Options.RecordsPerMinute);
        Assert.Equal(suspects, detector.Judge(flooded).Count(suspect => suspect.Kind == SuspectKind.Target));
    }

    [Fact]
    public void As_published_a_bin_needs_the_votes_of_all_four_features()
    {
        var bins = Enumerable.Range(0, 30).Select(_ => TestFlows.Syns(10).ToList()).ToArray();
        var flood = TestFlows.Syns(100).Select(flow => flow with { DestinationPort = 22 }).ToArray();
        bins[10].AddRange(flood);
        bins[20].AddRange(flood.Select((flow, number) => flow with { SourcePort = (ushort)number, Packets = 9 }));
        var samples = Array.ConvertAll(bins, flows => TestFlows.AsSample(flows));

        var trace = SenatusTrace.AsPublished(samples, SenatusOptions.Paper with { Senators = 1 });

        Assert.Equal([10], Enumerable.Range(0, 30).Where(bin => trace.IsAnomalous(bin, Heuristic.FewPackets)));
        Assert.False(trace.IsAnomalous(20, Heuristic.FewBytes));
        var cause = trace.RootCause(10, Heuristic.FewPackets, new IntensityThresholds(SenatusOptions.Paper));
        Assert.Equal((IncidentKind.Ddos, TestFlows.Victim, 110), (cause?.Kind, cause?.Target, cause?.Intensity));
    }

    [Theory]
    [InlineData(FloodVector.Syn, true)]
    [InlineData(FloodVector.UdpRandomPorts, false)]
    [InlineData(FloodVector.SynAckReflection, false)]
    public void Alone_it_names_floods_of_small_flows(FloodVector vector, bool isSingleSource)
    {
        var link =
            TestLinks.With(new FloodSpec(vector, TestLinks.AfterWarmUp, Share: 0.3) { SingleSource = isSingleSource });

        var incident = Assert.Single(TestPipeline.Detect(link.Flows(), Alone));

        Assert.Equal(1, Scorecard.Of([incident], link.Truth).RightlyNamed);
    }

    private static (IDetector Detector, BinSketch Flooded) BeforeFlood(Func<Flow, Flow> change)
    {
        const int quietBins = 12;
        var quiet = Enumerable.Range(0, quietBins).Select(bin => TestFlows.Syn(0, bin * TestFlows.Minute));
        var flood = TestFlows.Syns(100, time: quietBins * TestFlows.Minute).Select(change);
        var bins = TestPipeline.Sketch(quiet.Concat(flood), Alone);
        var detector = Methods.Create("senatus", Alone);
        detector.Train(bins[..^1]);
        return (detector, bins[^1]);
    }
}
