using Anomaly.Simulation;

namespace Anomaly.Detectors.Tests;

public sealed class ScanTests
{
    [Theory]
    [InlineData(ScanProbe.Syn, "syn-scan", false)]
    [InlineData(ScanProbe.Syn, "syn-scan", true)]
    [InlineData(ScanProbe.Udp, "udp-scan", false)]
    [InlineData(ScanProbe.Ack, "ack-scan", false)]
    [InlineData(ScanProbe.Fin, "fin-scan", false)]
    [InlineData(ScanProbe.Xmas, "xmas-scan", false)]
    [InlineData(ScanProbe.Connect, "syn-scan", false)]
    [InlineData(ScanProbe.Null, "null-scan", false)]
    [InlineData(ScanProbe.Maimon, "maimon-scan", false)]
    [InlineData(ScanProbe.Sctp, "sctp-scan", false)]
    public void A_port_scan_is_one_incident_with_both_hosts(ScanProbe probe, string vector, bool ipv6)
    {
        var link = TestLinks.With(new PortScanSpec(probe, TestLinks.AfterWarmUp, Share: 0.1) { Ipv6 = ipv6 });

        var incident = link.AssertSingleIncident();

        Assert.Equal(vector, incident.Vector);
        Assert.Equal((link.Truth[0].Source, link.Truth[0].Target), (incident.Source, incident.Target));
    }

    [Theory]
    [InlineData(ScanProbe.Syn, "syn-scan", false, 22)]
    [InlineData(ScanProbe.Syn, "syn-scan", true, 22)]
    [InlineData(ScanProbe.Icmp, "icmp-sweep", false, null)]
    [InlineData(ScanProbe.Ack, "ack-scan", false, 443)]
    [InlineData(ScanProbe.Null, "null-scan", false, 80)]
    public void A_network_scan_is_one_incident_with_its_port(ScanProbe probe, string vector, bool ipv6, int? port)
    {
        var scan = new NetworkScanSpec(probe, TestLinks.AfterWarmUp, Share: 0.1) { Ipv6 = ipv6, Port = (ushort?)port };

        var incident = TestLinks.With(scan).AssertSingleIncident();

        Assert.Equal(vector, incident.Vector);
        Assert.Equal(port, incident.TargetPort);
    }
}
