using Anomaly.Core;

namespace Anomaly.Simulation.Tests;

public sealed class ExportEncoderTests
{
    [Theory]
    [InlineData(ExportFormat.NetflowV5, 1464)]
    [InlineData(ExportFormat.NetflowV9, 1400)]
    [InlineData(ExportFormat.Ipfix, 1400)]
    [InlineData(ExportFormat.Sflow, 1400)]
    public void Datagrams_come_in_the_order_of_time_and_need_no_fragments(ExportFormat format, int longest)
    {
        var flood = new FloodSpec(FloodVector.Syn, Timing.Minutes(at: 1, length: 1), Share: 10) { Ipv6 = true };
        var link = new SimulatedLink(InjectedFlows.ShortLink with { Exporters = 2 }, [flood]);
        link = format == ExportFormat.NetflowV5 ? link.WithoutIpv6() : link;

        var datagrams = ExportEncoder.Encode(link.Flows(), format).ToList();

        Assert.Equal(datagrams.Select(each => each.Time).Order(), datagrams.Select(each => each.Time));
        Assert.InRange(datagrams.Max(each => each.Payload.Length), 1100, longest);
    }

    [Fact]
    public void A_sampled_connection_opens_with_its_first_packet_and_closes_with_its_last()
    {
        const TcpControl Data = TcpControl.Ack | TcpControl.Psh;
        var record = new Flow
        {
            Start = 5000,
            End = 9000,
            SourcePort = 40_000,
            DestinationPort = 443,
            Packets = 30,
            Bytes = 3020,
            Sampling = 10,
            TcpFlags = TcpControl.Syn | Data | TcpControl.Fin,
        };

        var packets =
            FlowToPacketSplitter.Of([record]).Select(each => (each.Time, each.Packet.Bytes, each.Packet.TcpFlags));

        Assert.Equal([(5000, 1000, TcpControl.Syn), (7000, 1010, Data), (9000, 1010, Data | TcpControl.Fin)], packets);
    }
}
