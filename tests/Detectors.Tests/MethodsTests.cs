using Anomaly.Detectors.Series;
using Anomaly.Detectors.Voting;
using Anomaly.Simulation;

namespace Anomaly.Detectors.Tests;

public sealed class MethodsTests
{
    private static readonly Dictionary<string, AnomalySpec> Events = new()
    {
        ["syn flood"] = new FloodSpec(FloodVector.Syn, TestLinks.AfterWarmUp, Share: 0.4),
        ["amplification"] = new FloodSpec(FloodVector.NtpAmplification, TestLinks.AfterWarmUp, Share: 0.4),
        ["port scan"] = new PortScanSpec(ScanProbe.Syn, TestLinks.AfterWarmUp, Share: 0.2),
        ["network scan"] = new NetworkScanSpec(ScanProbe.Syn, TestLinks.AfterWarmUp, Share: 0.2),
        ["heavy flow"] = new HeavyFlowSpec(TestLinks.AfterWarmUp, Share: 1),
        ["outage"] = new OutageSpec(TestLinks.AfterWarmUp, Share: 0.8),
    };

    [Theory]
    [InlineData("igte", "heavy flow")]
    [InlineData("admire", "syn flood")]
    [InlineData("admire", "port scan")]
    [InlineData("senatus", "syn flood")]
    [InlineData("senatus", "network scan")]
    [InlineData("wavelet", "syn flood")]
    [InlineData("wavelet", "outage")]
    [InlineData("hosts", "amplification")]
    [InlineData("hosts", "port scan")]
    [InlineData("hosts", "outage")]
    public void Alone_a_method_finds_what_it_is_good_at(string method, string eventName)
    {
        var link = TestLinks.With(Events[eventName]);

        var incidents = TestPipeline.Detect(link.Flows(), TestLinks.Settings with { EnabledMethods = [method] });

        var incident = Assert.Single(incidents);
        Assert.Equal(1, Scorecard.Of(incidents, link.Truth).RightlyNamed);
        var vote = Assert.Single(incident.Votes);
        Assert.Equal(method, vote.Method);
        Assert.True(vote.Score >= vote.Threshold);
    }

    [Fact]
    public void Without_votes_the_diagnosis_opens_nothing()
    {
        var link = TestLinks.With(Events["syn flood"], Events["network scan"]);

        Assert.Empty(TestPipeline.Detect(link.Flows(), TestLinks.Settings with { EnabledMethods = [] }));
    }

    [Fact]
    public void Half_an_hour_of_a_flood_hardly_dulls_the_vote_on_its_target()
    {
        var flood = new FloodSpec(FloodVector.Syn, Timing.Minutes(at: 34, length: 32), Share: 2);
        var link = new SimulatedLink(TestLinks.Options with { Duration = TimeSpan.FromMinutes(70) }, [flood]);
        var bins = TestPipeline.Sketch(link.Flows(), TestLinks.Settings);
        var detector = Methods.Create("hosts", TestLinks.Settings);
        detector.Train(bins[..30]);

        var scores = bins.SelectMany(detector.Judge)
            .Where(suspect => suspect.Kind == SuspectKind.Target && suspect.Key == link.Truth.Single().Target)
            .Select(suspect => suspect.Vote.Score)
            .ToList();

        Assert.Equal(32, scores.Count);
        Assert.InRange(scores[^1] / scores[0], 0.8, 1.2);
    }

    [Theory]
    [InlineData("admire")]
    [InlineData("senatus")]
    public void A_model_abstains_until_it_has_seen_enough_complete_bins(string method)
    {
        var bins = TestPipeline.Sketch(TestLinks.With(Events["syn flood"]).Flows(), TestLinks.Settings);
        var clean = Array.FindAll(bins, bin => bin.IsComplete)[..30];
        var attacked = bins.Single(bin => bin.Start == TestLinks.Options.Start.AddMinutes(36).ToUnixTimeMilliseconds());

        Assert.NotEqual(0, SuspectsAfter(clean));
        Assert.Equal(0, SuspectsAfter(clean[..5]));
        Assert.Equal(0, SuspectsAfter(clean.Select(bin => bin with { IsComplete = false })));

        int SuspectsAfter(IEnumerable<BinSketch> past)
        {
            var detector = Methods.Create(method, TestLinks.Settings);
            foreach (var bin in past)
            {
                detector.Judge(bin);
            }

            return detector.Judge(attacked).Count;
        }
    }
}
