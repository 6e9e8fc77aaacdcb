using Anomaly.Core;
using Anomaly.Detectors.Admire;
using Anomaly.Simulation;

namespace Anomaly.Detectors.Tests;

public sealed class AdmireDetectorTests
{
    private static readonly DetectionSettings Alone = TestLinks.Settings with { EnabledMethods = ["admire"] };

    private static readonly Dictionary<string, AnomalySpec> Events = new()
    {
        ["spoofed flood"] = new FloodSpec(FloodVector.Syn, TestLinks.AfterWarmUp, Share: 0.4),
        ["flood from one host"] = new FloodSpec(FloodVector.Syn, TestLinks.AfterWarmUp, 0.4) { SingleSource = true },
        ["port scan"] = new PortScanSpec(ScanProbe.Syn, TestLinks.AfterWarmUp, Share: 0.3),
        ["ssh scan"] = new NetworkScanSpec(ScanProbe.Syn, TestLinks.AfterWarmUp, Share: 0.3) { Port = 22 },
    };

    [Theory]
    [InlineData("spoofed flood", "SYN flood (1)")]
    [InlineData("flood from one host", "SYN flood (1)")]
    [InlineData("port scan", "scan of a host's ports (12)")]
    [InlineData("ssh scan", "scan for SSH (16)")]
    public void It_finds_floods_and_scans_and_labels_them(string eventName, string label)
    {
        var link = TestLinks.With(Events[eventName]);

        var incident = Assert.Single(TestPipeline.Detect(link.Flows(), Alone));

        Assert.Equal(1, Scorecard.Of([incident], link.Truth).RightlyNamed);
        var facts = FactsOf(incident);
        Assert.Equal(("attack", label), (facts["category"], facts["label"]));
        var (role, party) = facts.ContainsKey("source") ? ("source", incident.Source) : ("target", incident.Target);
        Assert.Equal(party!.Value.First.ToString(), facts[role]);
    }

    [Fact]
    public void It_finds_an_attack_in_the_bins_after_a_change_of_size()
    {
        // The size is checked after 14 bins, and the new size applies 14 bins later, just before the scan.
        var options = new AdmireOptions { SubTraffics = 2, SourcesPerCell = 2, WindowBins = 14 };
        var scan = new PortScanSpec(ScanProbe.Syn, Timing.Minutes(at: 31, length: 5), Share: 0.3);
        var bins = TestPipeline.Sketch(TestLinks.With(scan).Flows(), Alone with { Admire = options });
        var detector = new AdmireDetector(options);
        var scanner = TestLinks.With(scan).Truth[0].Source;

        var votes = bins.SelectMany(detector.Judge).Where(suspect => suspect.Key == scanner).ToArray();

        Assert.Contains(bins, bin => bin.SketchEntropies?.SubTraffics == 2);
        Assert.NotEmpty(votes);
        Assert.All(votes, suspect => Assert.Contains(new Fact("sketch", "16x4"), suspect.Vote.Evidence));
    }

    [Theory]
    [InlineData(33, false)]
    [InlineData(34, true)]
    public void The_floor_is_500_packets_in_15_minutes(int packetsInAMinute, bool isNamed)
    {
        // With no votes required, only the minimum packet count decides.
        var options = new AdmireOptions { Votes = [0, 0, 0, 0, 0] };
        var flows = Enumerable.Range(0, 13).SelectMany(minute => TestFlows.Syns(100, time: minute * TestFlows.Minute))
            .Select(flow => flow with { Packets = packetsInAMinute });
        var detector = new AdmireDetector(options);

        var suspects = TestPipeline.Sketch(flows, Alone).SelectMany(detector.Judge).ToArray();

        Assert.Equal(isNamed, suspects.Any(suspect => suspect.Key == Prefix.Host(TestFlows.Syn(0).Source)));
    }

    private static Dictionary<string, string> FactsOf(Incident incident) =>
        Assert.Single(incident.Votes).Evidence.ToDictionary(fact => fact.Name, fact => fact.Value);
}
