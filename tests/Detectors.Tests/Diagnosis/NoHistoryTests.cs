using Anomaly.Core;

namespace Anomaly.Detectors.Tests;

/// <summary>Seconds of unsampled traffic, as in a packet capture of an attack.</summary>
public sealed class NoHistoryTests
{
    private static readonly Address Attacker = TestFlows.Syn(0).Source;

    private static readonly Dictionary<string, (Func<int, Flow> Flow, int Count)> Captures = new()
    {
        ["connect scan with retries"] = (n => PortProbe(n) with { Packets = 6, Bytes = 288 }, 1000),
        ["protocol scan"] = (n => Portless(0) with { Protocol = (byte)n, Bytes = 20 }, 256),
        ["scan among decoys"] = (n => PortProbe(n / 5) with { Source = TestFlows.Syn(n % 5).Source }, 5000),
        ["SYNs to random ports from five hosts"] =
            (n => PortProbe(n) with { Source = TestFlows.Syn(n % 5).Source }, 5000),
        ["reflection from port 443"] =
            (n => Udp(n) with { SourcePort = 443, DestinationPort = (ushort)(2000 + n) }, 900),
        ["reflected pages"] = (n => Pushed(n) with { SourcePort = 80, DestinationPort = (ushort)(2000 + n) }, 900),
        ["one huge flow"] = (n => Udp(n) with { End = 3000, Packets = 15_000, Bytes = 15_000_000 }, 1),
        ["fragments alone"] = (n => Portless(n) with { End = 50_000, Packets = 25_000, Bytes = 36_000_000 }, 1),
        ["tunnel packets"] = (n => Portless(n) with { Protocol = IpProtocol.Gre }, 900),
        ["a ping"] = (n => Portless(n) with { Protocol = IpProtocol.Icmp, End = 59_000, Packets = 200 }, 1),
        ["multicast"] = (n => Udp(n) with { Destination = Address.Parse("239.255.255.250") }, 900),
        ["a call"] = (n => Udp(n) with { End = 50_000, Packets = 2500, Bytes = 500_000 }, 1),
    };

    [Theory]
    [InlineData("connect scan with retries", IncidentKind.PortScan, "syn-scan")]
    [InlineData("protocol scan", IncidentKind.PortScan, "protocol-scan")]
    [InlineData("scan among decoys", IncidentKind.PortScan, "syn-scan")]
    [InlineData("SYNs to random ports from five hosts", IncidentKind.Ddos, "syn-flood")]
    [InlineData("reflection from port 443", IncidentKind.Ddos, "udp-amplification")]
    [InlineData("reflected pages", IncidentKind.Ddos, "tcp-flood")]
    [InlineData("one huge flow", IncidentKind.Dos, "udp-flood")]
    [InlineData("fragments alone", IncidentKind.Dos, "fragment-flood")]
    [InlineData("tunnel packets", IncidentKind.Ddos, "ip-flood")]
    public void An_attack_is_one_incident(string capture, IncidentKind kind, string vector)
    {
        var incident = Assert.Single(Detect(capture));

        Assert.Equal((kind, vector, Prefix.Host(TestFlows.Victim)), (incident.Kind, incident.Vector, incident.Target));
    }

    [Theory]
    [InlineData("a ping")]
    [InlineData("multicast")]
    [InlineData("a call")]
    public void Harmless_traffic_that_is_all_there_is_is_none(string capture) => Assert.Empty(Detect(capture));

    [Fact]
    public void Reflected_bytes_stand_out_among_more_packets_of_other_traffic()
    {
        var answers = Enumerable.Range(0, 50)
            .Select(n => Udp(n) with { SourcePort = 53, Packets = 10, Bytes = 14_000 });
        var session = Pushed(0) with { End = 30_000, Packets = 3000, Bytes = 150_000 };

        Assert.Equal("dns-amplification", Assert.Single(TestPipeline.Detect([.. answers, session], new())).Vector);
    }

    private static Incident[] Detect(string capture) =>
        TestPipeline.Detect(Enumerable.Range(0, Captures[capture].Count).Select(Captures[capture].Flow), new());

    private static Flow PortProbe(int number) =>
        TestFlows.Syn(0, time: number) with { Source = Attacker, DestinationPort = (ushort)(1 + number) };

    private static Flow Pushed(int number) =>
        TestFlows.Syn(number, time: number) with { TcpFlags = TcpControl.Psh | TcpControl.Ack, Bytes = 900 };

    private static Flow Udp(int number) =>
        Pushed(number) with { Protocol = IpProtocol.Udp, TcpFlags = TcpControl.None };

    private static Flow Portless(int number) => Udp(number) with { SourcePort = 0, DestinationPort = 0 };
}
