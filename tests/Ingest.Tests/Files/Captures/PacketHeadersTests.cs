using Anomaly.Core;
using static Anomaly.Ingest.Tests.BigEndianBytes;

namespace Anomaly.Ingest.Tests;

public sealed class PacketHeadersTests
{
    private const string Macs = "000000000001 000000000002";

    private static readonly byte[] V4 = PcapBuilder.Ipv4(Join(PcapBuilder.Tcp(2), new byte[100]), protocol: 6);

    private static readonly byte[] V6 =
        PcapBuilder.Ipv6(
            Join([60, 0], new byte[6], [6, 1], new byte[14], PcapBuilder.Tcp(2)), "2001:db8:800:4500::7", 0);

    [Theory]
    [InlineData(1, $"{Macs} 9100 0001 8100 0002 0800")]
    [InlineData(1, $"{Macs} 8847 00010040 00020140")]
    [InlineData(1, $"{Macs} 8847 00020140 00000000 {Macs} 8100 0002 0800")]
    [InlineData(1, $"{Macs} 8847 00020140 {Macs} 0800")]
    [InlineData(1, $"{Macs} 8847 00020140 450000AA0001 60AA00000002 0800")]
    [InlineData(1, $"{Macs} 8847 00020140 60AA00000001 000000000002 0800")]
    [InlineData(1, $"{Macs} 8100 0007 8864 1100 0001 0000 0021")]
    [InlineData(9, "FF03 0021")]
    [InlineData(104, "0F00 0800")]
    [InlineData(113, "0000 0001 0006 0000000000000000 8847 00020140")]
    public void A_cut_packet_is_found_under_its_link_headers(int linkType, string header)
    {
        Assert.True(PacketHeaders.TryRead(Join(Hex(header), V4[..34]), (LinkType)linkType, out var headers));

        Assert.Equal("192.0.2.1 192.0.2.2", $"{headers.Source} {headers.Destination}");
        Assert.Equal((6, 40000, 22), (headers.Protocol, headers.SourcePort, headers.DestinationPort));
        Assert.Equal((TcpControl.Syn, 140), (headers.TcpFlags, headers.IpLength));
    }

    [Theory]
    [InlineData($"{Macs} 86DD")]
    [InlineData($"{Macs} 8847 00020140")]
    [InlineData($"{Macs} 8864 1100 0001 0000 0057")]
    public void Ipv6_is_read_through_its_extension_headers(string header)
    {
        Assert.True(PacketHeaders.TryRead(Join(Hex(header), V6), LinkType.Ethernet, out var headers));

        Assert.Equal((6, 22, 84), (headers.Protocol, headers.DestinationPort, headers.IpLength));
    }

    [Fact]
    public void A_packet_cut_anywhere_after_its_addresses_keeps_its_length()
    {
        foreach (var (packet, fixedLength) in new[] { (V4, 20), (V6, 40) })
        {
            for (var length = 0; length <= packet.Length; length++)
            {
                var isRead = PacketHeaders.TryRead(packet.AsSpan(0, length), LinkType.RawIp, out var headers);
                Assert.Equal(length < fixedLength ? (false, 0) : (true, packet.Length), (isRead, headers.IpLength));
            }
        }
    }

    [Fact]
    public void Only_real_transport_headers_give_ports()
    {
        static (int, int) PortsOf(byte[] packet)
        {
            Assert.True(PacketHeaders.TryRead(packet, LinkType.RawIp, out var headers));
            return (headers.SourcePort, headers.DestinationPort);
        }

        Assert.Equal((0, (3 * 256) + 4), PortsOf(PcapBuilder.Ipv4([3, 4, 9, 9], protocol: 1)));
        Assert.Equal((0, 0), PortsOf(PcapBuilder.Ipv4([3, 4, 9, 9], protocol: 47)));
        Assert.Equal((0, 0), PortsOf(PcapBuilder.Ipv4([3, 4, 9, 9], fragment: 185)));
        Assert.Equal((0, 0), PortsOf(Join(PcapBuilder.Ipv4([]), [3, 4, 9, 9])));
    }

    private static byte[] Hex(string text) => Convert.FromHexString(text.Replace(" ", ""));
}
