using Anomaly.Core;
using Anomaly.Detectors.Admire;
using Anomaly.Detectors.Admire.Traces;
using Anomaly.Detectors.Baselines.Gamma;
using Anomaly.Detectors.Baselines.Pca;
using Anomaly.Detectors.Baselines.Sketches;

namespace Anomaly.Detectors.Tests;

/// <summary>ADMIRE and its baselines on a trace of steady hosts, one of which misbehaves for one bin.</summary>
public sealed class TraceMethodsTests
{
    private const int Hosts = 200;
    private const int Seconds = 300;
    private const long OddTime = 100_000;

    private static readonly BinWidth Bin = new(5000);
    private static readonly Address Attacker = TestFlows.Syn(7).Source;

    // Far enough out that noise alone hardly ever lists a sub-traffic.
    private static readonly AdmireOptions Strict = AdmireOptions.PaperStrict with { Theta = 8, DropsOutliers = true };

    [Fact]
    public void Entropies_see_a_scan_that_adds_no_packets_and_packet_counts_do_not()
    {
        var trace = TraceOf(Steady().SelectMany(flow => IsOdd(flow) ? AsPortScan(flow) : [flow]));

        var votes = new TraceEntropies(trace, Strict).Vote(AdmireVariant.A4, Strict.Theta);

        Assert.Equal([Attacker], votes.AtLeast(8));
        Assert.Empty(PacketCountPca.Detect(trace, Strict));
    }

    [Fact]
    public void Three_steps_name_the_source_of_a_burst_and_two_steps_everyone_in_its_bin()
    {
        var trace = WithBurst(packets: 1000);

        Assert.Equal([Attacker], PacketCountPca.Detect(trace, Strict));
        Assert.Equal(Hosts, TwoStepSketches.Detect(trace, Strict).Count);
    }

    [Fact]
    public void Gamma_names_the_source_of_a_burst_and_nobody_without_one()
    {
        var options = new GammaOptions { Threshold = 2 };

        Assert.Equal([Attacker], MultiScaleGamma.Detect(WithBurst(packets: 1000), options));
        Assert.Empty(MultiScaleGamma.Detect(TraceOf(Steady()), options));
    }

    [Fact]
    public void A_gamma_fit_has_the_mean_and_variance_of_each_scale()
    {
        // Mean 3 and variance 4; in pairs 4 and 8, with mean 6 and variance 8.
        var fits = GammaFit.AtScales([2, 2, 2, 6], scales: 2);

        Assert.Equal([2.25, 4.5], fits.Select(fit => Math.Round(fit.Shape, 9)));
        Assert.All(fits, fit => Assert.Equal(4.0 / 3, fit.Scale, 1e-9));
    }

    [Fact]
    public void Only_sources_with_more_packets_than_the_floor_are_labelled()
    {
        var trace = TraceOf(
            [TestFlows.Syn(1) with { Packets = 500 }, TestFlows.Syn(2) with { Packets = 501, End = 60_000 }]);

        Assert.Equal(2, trace.Sources);
        Assert.Equal([TestFlows.Syn(2).Source], trace.Labels.Keys);
        Assert.Equal(1001, trace.Bins.SelectMany(bin => bin).Sum(flow => flow.Tally.Packets));
    }

    private static bool IsOdd(Flow flow) => flow.Source == Attacker && Bin.BinOf(flow.Start) == Bin.BinOf(OddTime);

    private static IEnumerable<Flow> AsPortScan(Flow flow) => Enumerable.Range(0, (int)flow.Packets)
        .Select(probe => flow with { Packets = 1, DestinationPort = (ushort)(flow.Start + probe) });

    private static Trace WithBurst(int packets) =>
        TraceOf([.. Steady(), TestFlows.Syn(7, OddTime) with { Packets = packets }]);

    private static IEnumerable<Flow> Steady()
    {
        var random = new Random(1);
        return
            from second in Enumerable.Range(0, Seconds)
            from host in Enumerable.Range(0, Hosts)
            select TestFlows.Syn(host, (1000L * second) + random.Next(1000)) with
            {
                Packets = random.Next(3, 8),
                DestinationPort = (ushort)random.Next(80, 84),
            };
    }

    private static Trace TraceOf(IEnumerable<Flow> flows) =>
        new(flows, start: 0, TimeSpan.FromSeconds(Seconds), Bin, packetFloor: 500);
}
