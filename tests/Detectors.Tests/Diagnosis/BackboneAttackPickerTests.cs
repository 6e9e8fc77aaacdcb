using Anomaly.Core;
using static Anomaly.Detectors.Tests.SampledLink;

namespace Anomaly.Detectors.Tests;

public sealed class BackboneAttackPickerTests
{
    private readonly SampledLink _link = new();

    [Fact]
    public void A_flood_has_all_of_its_vectors_and_a_weaker_new_one_shows_within_seconds()
    {
        _link.Packets(Later, minutes: 4, packetRate: 400_000, flow => flow with { SourcePort = 123 });
        _link.Packets(Later, minutes: 2, packetRate: 100_000, flow => flow with { SourcePort = 53 }, size: 1400);
        _link.Packets(Later + 2.5, minutes: 1, packetRate: 30_000, AsSyn, size: 44);

        var vectors = Assert.Single(TestPipeline.DetectLive(_link.Both, Settings)).Vectors!;
        var reports = new FastPathRunner(Settings).Reports(_link.Both.Select(flow => (flow.End, flow)));

        Assert.Equal(["ntp-amplification", "dns-amplification", "syn-flood"], vectors.Select(vector => vector.Name));
        Assert.All(
            vectors.Zip([400_000, 100_000, 30_000]),
            each => Assert.Equal(1, (double)each.First.PeakPps! / each.Second, 0.25));
        Assert.Equal(TimeOf(Later + 2), vectors[1].End.ToUnixTimeMilliseconds(), tolerance: 1000.0);
        Assert.InRange(
            reports.First(report => report.Vectors!.Count == 3).End.ToUnixTimeMilliseconds() - TimeOf(Later + 2.5),
            0,
            5000);
    }

    [Theory]
    [InlineData("100.64.20.0/24", 0)]
    [InlineData("100.64.16.0/21", 0)]
    [InlineData("100.68.0.0/14", 0)]
    [InlineData("100.64.20.128/26", Later)]
    [InlineData("2001:db8:5::/48", Later)]
    [InlineData("2001:db8::/32", 0)]
    public void A_carpet_is_one_incident_at_its_extent_and_rate(string extent, double at)
    {
        var carpet = Prefix.Parse(extent);
        UInt128 Bits() =>
            Enumerable.Range(0, 8).Aggregate(UInt128.Zero, (bits, _) => (bits << 16) | (uint)_link.Between(0, 65_535));
        _link.Packets(at, minutes: 2, packetRate: 400_000, flow => flow with
        {
            SourcePort = 123,
            Destination = Address.FromBits(carpet.First.Bits | (Bits() & (carpet.Last.Bits - carpet.First.Bits))),
        });

        var (closed, live) = (Assert.Single(TestPipeline.Detect(_link.Both, Settings)), Assert.Single(
            TestPipeline.DetectLive(_link.Both, Settings)));

        Assert.Equal((carpet, carpet), (closed.Target, live.Target));
        Assert.Equal(1, closed.PeakPps!.Value / 400_000.0, tolerance: 0.05);
        Assert.InRange(live.Detected.ToUnixTimeMilliseconds() - TimeOf(at), 0, 5000);
    }

    [Fact]
    public void A_small_flood_is_found_beside_a_huge_one_in_its_own_block()
    {
        _link.Packets(Later, minutes: 2, packetRate: 3_000_000, AsSyn, size: 44);
        _link.Packets(
            Later, minutes: 2, packetRate: 2000, flow => AsSyn(flow) with { Destination = Own(9, 10) }, size: 44);

        var rates = TestPipeline.Detect(_link.Both, Settings).OrderBy(incident => incident.PeakPps).ToArray();

        Assert.Equal([Prefix.Host(Own(9, 10)), Prefix.Host(Victim)], rates.Select(incident => incident.Target));
        Assert.Equal(3_000_000 * 120, rates[1].Packets!.Value, tolerance: 0.01 * 3_000_000 * 120);
    }

    [Fact]
    public void A_flood_of_three_seconds_is_found_at_a_host_that_always_gets_such_traffic()
    {
        _link.Packets(at: 0, Minutes, packetRate: 5000, AsSyn, size: 60);
        _link.Packets(
            at: 0,
            Minutes,
            packetRate: 20_000,
            flow => AsSyn(flow) with { TcpFlags = TcpControl.Psh | TcpControl.Ack });
        _link.Packets(
            at: 0, Minutes, packetRate: 20_000,
            flow => TestFlows.Reversed(AsSyn(flow) with { TcpFlags = TcpControl.Ack }));
        _link.Packets(Later + 0.3, minutes: 0.05, packetRate: 80_000, AsSyn, size: 44);

        var incident = Assert.Single(TestPipeline.Detect(_link.Both, Settings));

        Assert.Equal("syn-flood", incident.Vector);
        Assert.InRange((incident.End - incident.Start).TotalSeconds, 2, 6);
    }

    [Fact]
    public void A_flood_of_queries_is_found_though_the_server_answers()
    {
        void AddQueries(double at, double minutes, int rate) => _link
            .Packets(at, minutes, rate, flow => flow with { DestinationPort = 53 }, size: 80)
            .Packets(at, minutes, rate, flow => TestFlows.Reversed(flow with { DestinationPort = 53 }), size: 150);
        AddQueries(at: 0, Minutes, rate: 1000);
        AddQueries(Later, minutes: 3, rate: 25_000);

        var incident = Assert.Single(TestPipeline.Detect(_link.Both, Settings));

        Assert.Equal(
            (Prefix.Host(Victim), (ushort?)53, Severity.Warning),
            (incident.Target, incident.TargetPort, incident.Severity));
    }

    [Fact]
    public void Unanswered_telemetry_that_was_always_there_is_baseline_traffic_and_a_forged_flood_is_not()
    {
        var devices = Enumerable.Range(0, 150).Select(_ => _link.ExternalHost()).ToArray();
        var telemetry = new SampledLink(minutes: 44).Packets(
            at: 0, minutes: 44, packetRate: 3000, flow =>
                flow with { Source = devices[flow.Start % 150], SourcePort = 6343 });
        var flood = new SampledLink(minutes: 44).Packets(at: 0, minutes: 44, packetRate: 3000, flow => flow);

        Assert.Empty(TestPipeline.Detect(telemetry.Both, Settings));
        Assert.Equal(44, Assert.Single(TestPipeline.Detect(flood.Both, Settings)).Flows / 180);
    }

    [Fact]
    public void A_block_that_empties_over_a_quarter_of_an_hour_is_no_outage()
    {
        var link = new SampledLink(minutes: 60);
        Flow Page(Flow flow, int block) =>
            AsSyn(flow) with
            {
                Destination = Own(block, link.Between(0, 255)),
                SourcePort = 443,
                TcpFlags = TcpControl.Ack,
            };
        link.Packets(at: 0, minutes: 60, packetRate: 4000, flow => Page(flow, block: 40));
        link.Packets(at: 0, minutes: 60, packetRate: 30_000, flow => Page(flow, link.Between(80, 90)));

        var office = Prefix.SubnetOf(Own(40, 0));
        var flows = link.Both.Where(flow => !office.Contains(flow.Destination)
            || flow.Start < TimeOf(40 + (15 * (byte)flow.Destination.Low / 255.0)));

        Assert.Empty(TestPipeline.Detect(flows, Settings));
    }

    [Fact]
    public void A_scan_of_a_whole_network_from_many_sources_is_no_flood_of_it()
    {
        _link.Packets(at: 12, minutes: 3, packetRate: 5000, size: 44, change: flow =>
            AsSyn(flow) with
            {
                Destination = Own(_link.Between(0, 255), _link.Between(0, 255)),
                DestinationPort = 8291,
            });

        Assert.Equal(IncidentKind.NetworkScan, Assert.Single(TestPipeline.DetectLive(_link.Both, Settings)).Kind);
    }

    [Fact]
    public void A_scan_among_a_networks_usual_datagrams_is_no_flood_of_it()
    {
        Flow Anywhere(Flow flow) => flow with { Destination = Own(_link.Between(0, 255), _link.Between(0, 255)) };
        var scanner = _link.ExternalHost();
        _link.Packets(at: 0, Minutes, packetRate: 2500, Anywhere, size: 900);
        _link.Packets(at: 12, minutes: 3, packetRate: 8000, size: 122, change: flow =>
            Anywhere(flow) with { Source = scanner, DestinationPort = 1900 });

        Assert.Equal(IncidentKind.NetworkScan, Assert.Single(TestPipeline.Detect(_link.Both, Settings)).Kind);
    }

    [Fact]
    public void A_scan_from_many_sources_is_found_by_the_senators_and_not_without_them()
    {
        Flow Probe(Flow flow, int port) =>
            AsSyn(flow) with
            {
                Destination = Own(_link.Between(0, 4095), _link.Between(0, 255)),
                DestinationPort = (ushort)port,
            };
        _link.Packets(at: 0, Minutes, packetRate: 30_000, flow => Probe(flow, _link.Between(20, 60)), size: 44);
        _link.Packets(at: 12, minutes: 3, packetRate: 4000, flow => Probe(flow, 7547), size: 44);

        var incident = Assert.Single(TestPipeline.Detect(_link.Both, Settings));

        Assert.Equal(
            (IncidentKind.NetworkScan, null, Settings.Networks[0]), (incident.Kind, incident.Source, incident.Target));
        Assert.Equal(((ushort?)7547, "senatus"), (incident.TargetPort, Assert.Single(incident.Votes).Method));
        Assert.Empty(TestPipeline.Detect(_link.Both, Settings with { EnabledMethods = ["hosts"] }));
    }

    [Fact]
    public void A_slow_bot_is_found_on_a_host_that_browses_far_more()
    {
        Flow FromBot(Flow flow) =>
            TestFlows.Reversed(AsSyn(flow))
                with
            { SourcePort = _link.AnyPort(), Sampling = 1, Packets = 1, Bytes = 48 };
        _link.Packets(at: 0, Minutes, packetRate: 200, flow => FromBot(flow) with { DestinationPort = 25 });
        _link.Packets(at: 0, Minutes, packetRate: 2000, flow => FromBot(flow) with
        {
            DestinationPort = 443,
            TcpFlags = TcpControl.Psh | TcpControl.Ack,
            Bytes = 900,
        });

        var incident = Assert.Single(TestPipeline.Detect(_link.Both, Settings));

        Assert.Equal(
            (IncidentKind.NetworkScan, Prefix.Host(Victim), (ushort?)25),
            (incident.Kind, incident.Source, incident.TargetPort));
    }

    [Theory]
    [InlineData(0, Severity.Critical, true)]
    [InlineData(0.4, Severity.Warning, false)]
    public void A_prefix_that_goes_dark_is_an_outage_and_one_that_loses_half_needs_the_wavelet(
        double left, Severity severity, bool isFoundByHostsAlone)
    {
        var link = new SampledLink(minutes: 50);
        var customer = Prefix.Parse("100.64.40.0/22");
        Flow Page(Flow flow, int firstBlock, int blocks) => AsSyn(flow) with
        {
            Destination = Own(firstBlock + link.Between(0, blocks - 1), link.Between(0, 255)),
            SourcePort = 443,
            TcpFlags = (TcpControl)(link.Between(0, 1) == 0 ? 0x10 : 0x18),
        };
        link.Packets(at: 0, minutes: 50, packetRate: 15_000, flow => Page(flow, firstBlock: 40, blocks: 4));
        link.Packets(at: 0, minutes: 50, packetRate: 45_000, flow => Page(flow, firstBlock: 80, blocks: 12));
        var flows = link.Both
            .Where(flow => flow.Start < TimeOf(42) || flow.Start > TimeOf(48) || !customer.Contains(flow.Destination)
                || (byte)flow.Destination.Low < 256 * left)
            .ToArray();

        var incident = Assert.Single(TestPipeline.Detect(flows, Settings));

        Assert.Equal((IncidentKind.Outage, customer, severity), (incident.Kind, incident.Target, incident.Severity));
        Assert.Equal(
            isFoundByHostsAlone, TestPipeline.Detect(flows, Settings with { EnabledMethods = ["hosts"] }).Length > 0);
    }

    [Fact]
    public void A_silence_is_explained_with_the_measure_and_the_threshold()
    {
        _link.Stream(
            at: 9,
            minutes: 1,
            _link.ExternalHost(),
            Victim,
            IpProtocol.Udp,
            51_820,
            packetRate: 40_000,
            size: 1400,
            back: 0.3);

        var lines = TestPipeline.Replay(_link.Both, Settings with { ExplainedPrefix = Prefix.Host(Victim) })
            .Explanations
            .Select(each => $"{each.Subject}: {each.Text}")
            .ToArray();

        Assert.Contains("received UDP: 40 kpps and 450 Mbit/s in 1 records, usually 0 pps and 0 bit/s", lines);
        Assert.Contains(lines, line => line.StartsWith("flood of UDP: no: it is a few flows", StringComparison.Ordinal)
            && line.EndsWith("(times the limit for bits: 0.45, threshold 1)", StringComparison.Ordinal));
    }

    private static Flow AsSyn(Flow flow) =>
        flow with { Protocol = IpProtocol.Tcp, TcpFlags = TcpControl.Syn, DestinationPort = 443 };
}
