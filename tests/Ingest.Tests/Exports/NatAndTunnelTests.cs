using Anomaly.Core;
using static Anomaly.Ingest.Tests.ExportDatagrams;
using static Anomaly.Ingest.Tests.TemplateField;

namespace Anomaly.Ingest.Tests;

public sealed class NatAndTunnelTests
{
    private const string Own = "100.64.0.0/16";
    private const string Remote = "198.51.100.9";

    [Theory]
    [InlineData("10.0.0.5", "192.0.2.7", null, "192.0.2.7:2000")]
    [InlineData("203.0.113.5", "192.0.2.7", null, "192.0.2.7:2000")]
    [InlineData("100.64.0.5", "192.0.2.7", Own, "100.64.0.5:1000")]
    [InlineData("100.64.0.5", "192.0.2.7", Own + ",192.0.2.0/24", "192.0.2.7:2000")]
    public void Both_directions_name_a_translated_host_alike(string inside, string outside, string? own, string name)
    {
        TemplateField[] request =
            [Of(8, inside), Of(12, Remote), Of(7, 1000), Of(11, 443), Of(225, outside), Of(226, Remote), Of(227, 2000)];
        TemplateField[] reply =
            [Of(8, Remote), Of(12, outside), Of(7, 443), Of(11, 2000), Of(225, 0), Of(226, inside), Of(228, 1000)];

        var flows = Read(own, Ipfix(IpfixFlows(request)), Ipfix(IpfixFlows(reply)));

        Assert.Equal(name, $"{flows[0].Source}:{flows[0].SourcePort}");
        Assert.Equal(name, $"{flows[1].Destination}:{flows[1].DestinationPort}");
        Assert.Equal([Remote, Remote], [flows[0].Destination.ToString(), flows[1].Source.ToString()]);
    }

    [Theory]
    [InlineData("ip-in-ip")]
    [InlineData("gre")]
    [InlineData("gre with key and sequence")]
    [InlineData("gre with ethernet")]
    [InlineData("vxlan")]
    public void A_tunnel_to_the_own_hosts_is_read_by_its_inner_header(string tunnel)
    {
        var packet = TunnelPackets.Inside(tunnel, TunnelPackets.Tcp(Remote, "100.64.3.7", flags: 2));
        var datagram = SflowDatagrams.Of(TunnelPackets.Sampled(packet));

        var flow = Assert.Single(Read(Own, datagram));

        Assert.Equal(
            ("100.64.3.7", TcpControl.Syn, 512 * 40L), (flow.Destination.ToString(), flow.TcpFlags, flow.Bytes));
        Assert.Equal(TunnelPackets.TunnelEnd, DecoderHarness.Of(datagram).Flows[0].Destination.ToString());
    }

    [Theory]
    [InlineData("8.8.4.4", 64)]
    [InlineData("100.64.3.7", 30)]
    public void A_made_up_or_cut_inner_header_leaves_the_outer_one(string innerTarget, int sampledBytes)
    {
        var packet = TunnelPackets.Inside("gre", TunnelPackets.Tcp(Remote, innerTarget, flags: 2))[..sampledBytes];

        var flow = Assert.Single(Read(Own, SflowDatagrams.Of(TunnelPackets.Sampled(packet))));

        Assert.Equal((TunnelPackets.TunnelEnd, 47), (flow.Destination.ToString(), flow.Protocol));
    }

    [Theory]
    [InlineData(24, true)]
    [InlineData(20, false)]
    public void A_cut_header_is_completed_from_the_decoded_record(int sampledBytes, bool isHeaderFirst)
    {
        var header = SflowDatagrams.Header(TunnelPackets.Tcp(Remote, "100.64.3.7", 2)[..sampledBytes], protocol: 11);
        var decoded = SflowDatagrams.DecodedTcp(Remote, "100.64.3.7", flags: 2);
        var sample = isHeaderFirst ? SflowDatagrams.Sample(header, decoded) : SflowDatagrams.Sample(decoded, header);

        var flow = Assert.Single(DecoderHarness.Of(SflowDatagrams.Of(sample)).Flows);

        Assert.Equal((TcpControl.Syn, 22), (flow.TcpFlags, flow.DestinationPort));
    }

    private static List<Flow> Read(string? networks, params byte[][] datagrams)
    {
        var endpoints = new EndpointResolver(Array.ConvertAll(networks?.Split(',') ?? [], Prefix.Parse));
        return ReadOutcome.Of(PcapBuilder.Of(datagrams), new ReadOptions { Endpoints = endpoints }).Flows;
    }
}
