using Anomaly.Core;

namespace Anomaly.Simulation.Tests;

public sealed class ScanTests
{
    private static readonly LinkOptions Unsampled = InjectedFlows.ShortLink with { Sampling = 1 };

    [Theory]
    [InlineData(ScanProbe.Syn, IpProtocol.Tcp, TcpControl.Syn)]
    [InlineData(ScanProbe.Connect, IpProtocol.Tcp, TcpControl.Syn)]
    [InlineData(ScanProbe.Udp, IpProtocol.Udp, TcpControl.None)]
    [InlineData(ScanProbe.Ack, IpProtocol.Tcp, TcpControl.Ack)]
    [InlineData(ScanProbe.Fin, IpProtocol.Tcp, TcpControl.Fin)]
    [InlineData(ScanProbe.Xmas, IpProtocol.Tcp, TcpControl.Fin | TcpControl.Psh | TcpControl.Urg)]
    [InlineData(ScanProbe.Null, IpProtocol.Tcp, TcpControl.None)]
    public void A_port_scan_sends_its_probe_to_each_port_once(ScanProbe probe, byte protocol, TcpControl flags)
    {
        var scan = new InjectedFlows(new PortScanSpec(probe, InjectedFlows.FourMinutes, Share: 0.1), Unsampled);

        Assert.Equal(IncidentKind.PortScan, scan.Truth.Kind);
        Assert.InRange(scan.ShareOf(scan.Sent), 0.08, 0.12);
        Assert.Equal(scan.Sent.Count, scan.Sent.CountDistinct(flow => flow.DestinationPort));
        Assert.True(scan.Sent.ShareWhere(flow => flow.Protocol == protocol && flow.TcpFlags == flags) > 0.98);
    }

    [Theory]
    [InlineData(ScanProbe.Syn, Direction.Incoming, false, 1, IpProtocol.Tcp)]
    [InlineData(ScanProbe.Syn, Direction.Outgoing, true, 1000, IpProtocol.Tcp)]
    [InlineData(ScanProbe.Icmp, Direction.Outgoing, false, 4096, IpProtocol.Icmp)]
    [InlineData(ScanProbe.Icmp, Direction.Incoming, true, 100, IpProtocol.IcmpV6)]
    public void A_network_scan_probes_one_port_of_many_hosts_and_few_answer(
        ScanProbe probe, Direction direction, bool ipv6, uint sampling, byte protocol)
    {
        var spec = new NetworkScanSpec(
            probe, InjectedFlows.FourMinutes, Share: 0.2)
        { Direction = direction, Ipv6 = ipv6 };

        var scan = new InjectedFlows(spec, InjectedFlows.ShortLink with { Sampling = sampling });

        Assert.Equal((IncidentKind.NetworkScan, null), (scan.Truth.Kind, scan.Truth.Target));
        Assert.InRange(scan.ShareOf(scan.Sent), 0.16, 0.24);
        Assert.True(scan.Sent.CountDistinct(flow => flow.Destination) > 0.95 * scan.Sent.Count);
        Assert.Equal(protocol, Assert.Single(scan.Sent.DistinctBy(flow => flow.DestinationPort)).Protocol);
        Assert.All(scan.Sent, flow => Assert.Equal(direction == Direction.Incoming, flow.Destination.IsOwn()));
        Assert.InRange((double)scan.Replies.Count / scan.Sent.Count, 0.05, 0.2);
    }

    [Theory]
    [InlineData(ScanProbe.Syn, TcpControl.Syn | TcpControl.Rst)]
    [InlineData(ScanProbe.Connect, TcpControl.Syn | TcpControl.Ack | TcpControl.Rst)]
    public void Only_a_connect_scan_completes_the_handshake_with_an_open_port(ScanProbe probe, TcpControl expected)
    {
        var scan = new InjectedFlows(new NetworkScanSpec(probe, InjectedFlows.FourMinutes, Share: 0.3), Unsampled);

        var open = scan.Replies.Where(reply => reply.TcpFlags.HasFlag(TcpControl.Syn)).Select(reply => reply.Source);
        var probes = scan.Sent.IntersectBy(open, flow => flow.Destination);
        Assert.Equal([expected], probes.Select(flow => flow.TcpFlags).Distinct());
    }
}
