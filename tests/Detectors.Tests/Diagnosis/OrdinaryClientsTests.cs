using Anomaly.Core;
using static Anomaly.Detectors.Tests.SampledLink;

namespace Anomaly.Detectors.Tests;

/// <summary>Rare looks of harmless traffic, which a large link shows every hour.</summary>
public sealed class OrdinaryClientsTests
{
    private readonly SampledLink _link = new();

    [Fact]
    public void A_few_QUIC_requests_are_no_flood_although_thinning_hid_their_replies()
    {
        var (client, server) = (Own(7, 7), _link.ExternalHost());
        _link.Packets(at: 12, minutes: 1, packetRate: 700, size: 120, change: flow =>
            flow with { Source = client, Destination = server, DestinationPort = 443 });

        Assert.Empty(TestPipeline.Detect(_link.Both, Settings));
    }

    [Fact]
    public void A_QUIC_download_of_medium_packets_is_no_flood()
    {
        var server = _link.ExternalHost();
        _link.Stream(at: 12, minutes: 2, server, Victim, IpProtocol.Udp, 443, packetRate: 4000, size: 1000, back: 0);

        Assert.Empty(TestPipeline.Detect(_link.Both, Settings));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(700, 0)]
    public void Bare_ACKs_to_many_hosts_are_a_scan_only_if_no_data_comes_back(int dataRate, int scans)
    {
        Flow Ack(Flow flow) => flow with { Protocol = IpProtocol.Tcp, TcpFlags = TcpControl.Ack, SourcePort = 443 };
        _link.Packets(at: 12, minutes: 3, packetRate: 1500, flow => TestFlows.Reversed(Ack(flow)), size: 52);
        _link.Packets(at: 0, Minutes, dataRate, Ack, size: 1400);

        Assert.Equal(scans, TestPipeline.Detect(_link.Both, Settings).Count(incident => incident.Kind.IsScan()));
    }

    [Fact]
    public void A_peer_stays_answered_while_its_baselines_catch_up()
    {
        var link = new SampledLink(minutes: 70);
        var peers = Enumerable.Range(0, 200).Select(_ => (Host: link.ExternalHost(), Port: link.AnyPort())).ToArray();
        Flow FromPeer(Flow flow)
        {
            var (host, port) = peers[link.Between(0, peers.Length - 1)];
            return flow with { Source = host, SourcePort = port, DestinationPort = 31_988 };
        }

        link.Packets(at: 16, minutes: 54, packetRate: 5700, FromPeer, size: 1200);
        link.Packets(at: 14, minutes: 56, packetRate: 3100, flow => TestFlows.Reversed(FromPeer(flow)), size: 180);

        Assert.Empty(TestPipeline.Detect(link.Both, Settings));
    }
}
