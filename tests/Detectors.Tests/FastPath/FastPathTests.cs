using Anomaly.Core;
using Anomaly.Detectors.Alarms;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Voting;

using static Anomaly.Detectors.Tests.FastPathRunner;

namespace Anomaly.Detectors.Tests;

public sealed class FastPathTests
{
    private static readonly long Start = TestLinks.Options.Start.AddMinutes(45).ToUnixTimeMilliseconds();

    [Theory]
    [InlineData(500_000, 100u, 1000)]
    [InlineData(50_000, 100u, 1000)]
    [InlineData(25_000, 100u, 2000)]
    [InlineData(50_000, 1u, 1000)]
    [InlineData(50_000, 4096u, 4000)]
    public void A_flood_over_the_limit_is_one_incident_at_once_with_its_rate(int rate, uint sampling, int within)
    {
        var reports = Reports(Steady(Start, seconds: 15, rate, sampling));

        Assert.Single(reports.DistinctBy(report => report.Id));
        Assert.InRange(reports[0].Detected.ToUnixTimeMilliseconds() - Start, 0, within);
        Assert.Equal((IncidentKind.Ddos, "syn-flood"), (reports[0].Kind, reports[0].Vector));
        Assert.All(reports, report => Assert.Equal(1, (double)report.PeakPps! / rate, tolerance: 0.1));
        Assert.Equal(1, reports[^1].Packets!.Value / (15.0 * rate), tolerance: 0.1);
    }

    [Theory]
    [InlineData(15_000, 60)]
    [InlineData(50_000, 60)]
    [InlineData(50_000, 300)]
    public void Long_records_give_the_true_rate_whatever_the_active_timeout(int rate, int timeout)
    {
        const int Sources = 200;
        var records =
            from round in Enumerable.Range(0, 3)
            from source in Enumerable.Range(0, Sources)
            let end = Start + (((round * Sources) + source) * 1000L * timeout / Sources)
            let packets = (long)rate * timeout / Sources
            let flow = Udp(source) with { Packets = packets, Bytes = 100 * packets }
            select (end, flow with { Start = end - (1000 * timeout), End = end });

        AssertRate(rate, Reports(records));
    }

    [Theory]
    [InlineData(15_000)]
    [InlineData(50_000)]
    public void A_minute_of_records_sent_at_once_is_no_spike(int rate) => AssertRate(
        rate, Reports(Steady(Start, seconds: 120, rate)
            .Select(each => (((each.Arrival / 60_000) + 1) * 60_000, each.Flow))));

    [Fact]
    public void Sessions_and_answered_streams_pass_unless_the_limit_is_unconditional()
    {
        var sessions = Steady(Start, 6, 50_000, change: flow => flow with { TcpFlags = (TcpControl)0x1B });
        var stream = Steady(Start, 6, 50_000, change: flow =>
            Udp(0) with { Start = flow.Start, End = flow.End, Packets = 100 })
            .SelectMany(each => new[] { each, (each.Arrival, TestFlows.Reversed(each.Flow)) });
        var always = new RateLimit(LimitUnit.Packets, 30_000) { IsUnconditional = true };

        Assert.Empty(Reports(sessions));
        Assert.Empty(Reports(stream));
        Assert.Equal("tcp-flood", Reports(sessions, always)[0].Vector);
        Assert.Empty(Reports(sessions, always with { Protocol = IpProtocol.Udp }));
    }

    [Fact]
    public void The_limit_for_the_narrowest_prefix_holds()
    {
        var wide = new RateLimit(LimitUnit.Packets, 2000) { Within = [Prefix.Parse("192.0.0.0/16")] };
        var narrow = new RateLimit(LimitUnit.Packets, 90_000) { Within = [Prefix.SubnetOf(TestFlows.Victim)] };

        Assert.NotEmpty(Reports(Steady(Start, 5, 5000), wide));
        Assert.Empty(Reports(Steady(Start, 5, 50_000), narrow, wide));
    }

    [Fact]
    public void A_carpet_is_held_to_the_limit_for_a_host_and_to_one_for_its_network()
    {
        var network = Prefix.SubnetOf(TestFlows.Victim);
        IEnumerable<(long, Flow)> Carpet(int rate) => Steady(Start, 5, rate, change: flow => flow with
        {
            Destination = network.First with { Low = network.First.Low + (flow.Source.Low * 37 % 256) },
        });
        var limit = new RateLimit(LimitUnit.Packets, 5000) { Within = [network], IsPerNetwork = true };

        Assert.Equal(network, Assert.Single(Reports(Carpet(200_000)).DistinctBy(report => report.Id)).Target);
        Assert.Empty(Reports(Carpet(10_000)));
        Assert.Equal(network, Assert.Single(Reports(Carpet(10_000), limit).DistinctBy(report => report.Id)).Target);
    }

    [Fact]
    public void A_small_flood_is_not_lost_among_a_million_other_records()
    {
        var link = Steady(Start, 2, 500_000, sampling: 1, flow => flow with
        {
            Destination = Address.FromV4(0x6440_0000 + (uint)(flow.Source.Low % 200_000)),
            TcpFlags = (TcpControl)0x1B,
        });

        Assert.NotEmpty(Reports(link.Concat(Steady(Start, 2, 60_000, sampling: 1000))));
    }

    [Fact]
    public void Once_baselines_are_learned_a_smaller_flood_is_reported_and_usual_traffic_is_exempt()
    {
        var busy = Address.Parse("192.0.2.200");
        IEnumerable<(long, Flow)> Usual(long from, int seconds) => Steady(
            from, seconds, 30_000, 1000, flow => Udp((int)(flow.Start % 199)) with
            {
                Start = flow.Start,
                End = flow.End,
                Destination = busy,
                Sampling = 1000,
                Packets = 1000,
                Bytes = 40_000,
            });
        var past = Usual(Start - (45 * TestFlows.Minute), 44 * 60).Select(each => each.Item2);
        var engine = EngineAfter(TestLinks.With().Flows().Concat(past));
        var now = Usual(Start, 20).Concat(Steady(Start, 20, 8000)).ToArray();

        Assert.Equal([Prefix.Host(busy)], Reports(now).Select(report => report.Target).Distinct());
        var learned = new FastPathRunner(TestLinks.Settings, engine).Reports(now);
        Assert.Equal([Prefix.Host(TestFlows.Victim)], learned.Select(report => report.Target).Distinct());
    }

    [Theory]
    [InlineData(TcpControl.Syn, true)]
    [InlineData(TcpControl.Rst, false)]
    public void Below_the_limit_what_looks_like_replies_is_left_to_the_closed_bin(TcpControl flags, bool isReported)
    {
        var engine = EngineAfter(TestLinks.With().Flows());
        var packets = Steady(Start, 20, 8000, change: flow => flow with { TcpFlags = flags });

        Assert.Equal(isReported, new FastPathRunner(TestLinks.Settings, engine).Reports(packets).Count > 0);
    }

    [Fact]
    public void The_closed_bins_and_a_restart_continue_the_same_incident()
    {
        var flood = Steady(Start, seconds: 30, 50_000).ToArray();
        var first = new FastPathRunner(TestLinks.Settings).Reports(flood[..(flood.Length / 2)])[^1];
        var restarted = new FastPathRunner(TestLinks.Settings);
        restarted.Engine.Resume(first);

        restarted.Reports(flood[(flood.Length / 2)..]);
        var bin =
            TestPipeline.Sketch(flood[(flood.Length / 2)..].Select(each => each.Flow), TestLinks.Settings).Single();
        var last = Assert.Single(
            restarted.Engine.Decide(bin, [Suspect.Target(Prefix.Host(TestFlows.Victim), new("igte", 4, 3))]));

        Assert.Equal((first.Id, first.Start, first.Detected), (last.Id, last.Start, last.Detected));
        Assert.Equal(["igte", "hosts"], last.Votes.Select(vote => vote.Method));
        Assert.Equal(1, last.Packets!.Value / (30.0 * 50_000), tolerance: 0.1);
    }

    [Fact]
    public void Flows_that_anyone_could_forge_make_an_untrusted_incident()
    {
        Flow Forged(Flow flow) => flow with { Traits = flow.Traits | FlowTraits.Unvouched };

        Assert.True(Reports(Steady(Start, 2, 50_000))[0].IsVouched);
        Assert.False(Reports(Steady(Start, 2, 50_000, change: Forged))[0].IsVouched);
    }

    [Theory]
    [InlineData(TcpControl.Fin | TcpControl.Ack, false)]
    [InlineData(TcpControl.Rst, true)]
    public void Many_closing_packets_are_a_flood_unless_the_target_closes_in_turn(TcpControl answer, bool isFlood)
    {
        var closing = Steady(Start, seconds: 10, 100_000, sampling: 1000, flow =>
            flow with { TcpFlags = TcpControl.Fin | TcpControl.Ack, DestinationPort = 443 });

        // Sampling shows the two directions of different connections.
        var answers = Steady(Start, seconds: 10, 100_000, sampling: 1000, flow =>
            TestFlows.Reversed(flow with { Source = ExternalHost(flow), DestinationPort = 443, TcpFlags = answer }));

        var atVictim = Reports(closing.Concat(answers)).Where(report => report.Target == Prefix.Host(TestFlows.Victim));

        Assert.Equal(isFlood, atVictim.Any());
    }

    private static IncidentEngine EngineAfter(IEnumerable<Flow> past)
    {
        var engine = new IncidentEngine("all", TestLinks.Settings);
        BinSketch[] bins = TestPipeline.Sketch(past, TestLinks.Settings);
        engine.Train(bins[..30]);
        Array.ForEach(bins, bin => engine.Decide(bin, []));
        return engine;
    }

    private static Address ExternalHost(Flow flow) => Address.FromV4(0x0C00_0000 + (uint)(flow.Start - Start));

    private static void AssertRate(int rate, List<Incident> reports)
    {
        Assert.Equal(rate > 20_000, reports.Count > 0);
        Assert.All(reports.TakeLast(1), last => Assert.Equal(1, (double)last.PeakPps! / rate, tolerance: 0.1));
    }

    private static List<Incident> Reports(IEnumerable<(long, Flow)> records, params RateLimit[] limits) =>
        new FastPathRunner(new DetectionSettings { Limits = [.. RateLimit.Defaults, .. limits] }).Reports(records);

    private static Flow Udp(int source) =>
        TestFlows.Syn(source) with { Protocol = IpProtocol.Udp, TcpFlags = TcpControl.None };
}
