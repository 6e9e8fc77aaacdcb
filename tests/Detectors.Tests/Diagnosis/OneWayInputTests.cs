using Anomaly.Core;
using Anomaly.Detectors.Alarms;
using Anomaly.Detectors.Inputs;
using static Anomaly.Detectors.Tests.SampledLink;

namespace Anomaly.Detectors.Tests;

/// <summary>Replies that the input cannot contain must not count as missing replies.</summary>
public sealed class OneWayInputTests
{
    private readonly SampledLink _link = new();

    [Fact]
    public void The_share_of_visible_replies_is_measured_and_reported()
    {
        var (both, inbound) = (
            TestPipeline.Replay(_link.Both, Settings).Health.Input,
            TestPipeline.Replay(_link.Inbound, Settings).Health.Input);

        Assert.Equal((ReplyVisibility.Full, ReplyVisibility.None), (both.Replies(), inbound.Replies()));
        Assert.Empty(both.Limitations());
        Assert.Contains("0% of the connections", Assert.Single(inbound.Limitations()));
    }

    [Theory]
    [InlineData(TcpControl.Syn, "first packet")]
    [InlineData(TcpControl.None, "no TCP flags")]
    public void Flags_that_are_not_cumulative_are_reported_and_make_no_flood(TcpControl flags, string limitation)
    {
        _link.Stream(
            at: 9,
            minutes: 3,
            _link.ExternalHost(),
            Victim,
            IpProtocol.Tcp,
            443,
            packetRate: 30_000,
            size: 1400,
            back: 0.5);

        var (incidents, health, _) =
            TestPipeline.Replay(_link.Both.Select(flow => flow with { TcpFlags = flags }), Settings);

        Assert.Contains(limitation, Assert.Single(health.Input.Limitations()));
        Assert.Empty(incidents);
    }

    [Theory]
    [InlineData(IpProtocol.Tcp, 443)]
    [InlineData(IpProtocol.Udp, 443)]
    [InlineData(IpProtocol.Udp, 4500)]
    [InlineData(IpProtocol.Udp, 53)]
    [InlineData(IpProtocol.Esp, 0)]
    public void A_few_flows_of_full_packets_are_a_transfer_whatever_their_port(byte protocol, ushort port)
    {
        _link.Stream(
            at: 9, minutes: 3, _link.ExternalHost(), Victim, protocol, port, packetRate: 70_000, size: 1400, back: 0.3);

        Assert.Empty(TestPipeline.DetectLive(_link.Both, Settings));
        Assert.Empty(TestPipeline.DetectLive(_link.Inbound, Settings));
    }

    [Theory]
    [InlineData(IpProtocol.Udp, 150_000)]
    [InlineData(IpProtocol.Tcp, 1_000_000)]
    public void No_transfer_is_without_a_ceiling(byte protocol, int packetRate)
    {
        _link.Stream(at: 9, minutes: 3, _link.ExternalHost(), Victim, protocol, 443, packetRate, size: 1400, back: 0.3);

        var incident = Assert.Single(TestPipeline.Detect(_link.Both, Settings));

        Assert.Equal((IncidentKind.Dos, Severity.Warning), (incident.Kind, incident.Severity));
        Assert.Contains($"in doubt: {incident.Doubt}", incident.Summary);
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(20, 1)]
    public void A_fast_download_is_reported_only_if_it_stays_above_the_limit(int seconds, int incidents)
    {
        var server = _link.ExternalHost();
        _link.Packets(Later, seconds / 60.0, packetRate: 160_000, size: 1250, change: flow =>
            flow with { Source = server, SourcePort = 443, DestinationPort = 50_000 });
        _link.Packets(Later, seconds / 60.0, packetRate: 12_000, size: 60, change: flow =>
            flow with { Source = Victim, Destination = server, SourcePort = 50_000, DestinationPort = 443 });

        Assert.Equal(incidents, TestPipeline.DetectLive(_link.Both, Settings).Length);
    }

    [Fact]
    public void A_lower_limit_ends_a_tunnels_exemption_in_a_file_too()
    {
        _link.Stream(
            at: 9,
            minutes: 3,
            _link.ExternalHost(),
            Victim,
            IpProtocol.Udp,
            51_820,
            packetRate: 40_000,
            size: 1400,
            back: 0.3);

        var incident =
            Assert.Single(TestPipeline.Detect(_link.Both, Settings with { Limits = [new(LimitUnit.Bits, 200e6)] }));

        Assert.Equal(new Fact("limit", "200 Mbit/s to a host"), incident.Votes[^1].Evidence[0]);
    }

    [Theory]
    [InlineData(true, true, Severity.Critical)]
    [InlineData(true, false, Severity.Warning)]
    [InlineData(false, true, Severity.Warning)]
    [InlineData(false, false, null)]
    public void Without_replies_two_signs_are_a_flood_and_one_is_in_doubt(
        bool isUniform, bool isForged, Severity? severity)
    {
        var peers = Enumerable.Range(0, 100).Select(_ => _link.ExternalHost()).ToArray();
        _link.Packets(Later, minutes: 3, packetRate: 30_000, flow => flow with
        {
            Source = isForged ? flow.Source : peers[_link.Between(0, 99)],
            SourcePort = isForged ? flow.SourcePort : (ushort)51_413,
            Bytes = isUniform ? flow.Bytes : 1000 * _link.Between(100, 1400),
        });

        var (blind, seen) = (TestPipeline.Detect(_link.Inbound, Settings).SingleOrDefault(), Assert.Single(
            TestPipeline.Detect(_link.Both, Settings)));

        Assert.Equal((severity, severity == Severity.Warning), (blind?.Severity, blind?.Doubt is not null));
        Assert.Equal((Severity.Critical, null), (seen.Severity, seen.Doubt));
    }

    [Theory]
    [InlineData(1, 110_000, 1400)]
    [InlineData(60, 700, 1350)]
    [InlineData(600, 50, 200)]
    public void Long_flows_from_few_hosts_that_nobody_answers_are_at_most_in_doubt(int flows, int packetRate, int size)
    {
        var sender = _link.ExternalHost();
        for (var port = 0; port < flows; port++)
        {
            _link.Stream(
                at: 9, minutes: 3, sender, Victim, IpProtocol.Udp, (ushort)(20_000 + port), packetRate, size, back: 0);
        }

        Assert.NotNull(Assert.Single(TestPipeline.DetectLive(_link.Both, Settings)).Doubt);
        Assert.All(TestPipeline.DetectLive(_link.Inbound, Settings), incident => Assert.NotNull(incident.Doubt));
    }

    [Fact]
    public void A_resolver_is_no_victim_at_a_cold_start_or_later()
    {
        _link.Packets(at: 0, Minutes, packetRate: 40_000, flow => flow with
        {
            SourcePort = 53,
            DestinationPort = _link.AnyPort(),
            Bytes = 1000 * _link.Between(80, 600),
        });

        Assert.DoesNotContain(TestPipeline.DetectLive(_link.Inbound, Settings), incident => incident.Doubt is null);
    }
}
