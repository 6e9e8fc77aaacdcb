using Anomaly.Core;
using Anomaly.Ingest.Tests;
using Anomaly.Mitigation.Filters;
using static Anomaly.Ingest.Tests.PcapBuilder;

namespace Anomaly.EndToEnd.Tests.Mitigation;

/// <summary>The real tools read a file with the filter; nothing is sent.</summary>
public sealed class AttackFilterTests : IDisposable
{
    private const string Attacker = "198.51.100.9";
    private const string OtherSource = "198.51.100.10";

    /// <summary>Each packet is known by its second.</summary>
    private static readonly byte[][] Packets =
    [
        Ipv4(Tcp(flags: 0x02), Attacker, protocol: 6),
        Ipv4(Tcp(flags: 0x12), OtherSource, protocol: 6),
        Ipv4(Udp([1], port: 53), Attacker),
        Ipv4(new byte[16], Attacker, fragment: 185),
        Ipv4(Udp([1], port: 123), OtherSource),
        Ipv6(Tcp(flags: 0x02), "2001:db8::9", nextHeader: 6),
        Ipv6(Tcp(flags: 0x10), "2001:db8::10", nextHeader: 6),
        Ipv6([17, 0, 0x05, 0xC8, 0, 0, 0, 1, .. new byte[16]], "2001:db8::9", nextHeader: 44),
    ];

    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [TheoryWith("tcpdump")]
    [InlineData("syn-flood", "192.0.2.2", "0")]
    [InlineData("syn-ack-reflection", "192.0.2.0/24", "1")]
    [InlineData("dns-amplification", "192.0.2.2", "23")]
    [InlineData("syn-flood", "192.0.2.3", "")]
    [InlineData("syn-flood", "2001:db8::2", "5")]
    [InlineData("ack-flood", "2001:db8::/48", "6")]
    [InlineData("fragment-flood", "2001:db8::2", "7")]
    public async Task Tcpdump_picks_the_packets_of_the_attack(string vector, string target, string expected)
    {
        var timed = Packets.Select((packet, second) => (1000L * second, packet));
        var capture = new PcapBuilder { LinkType = 101, Seconds = 0 }.WithTimedFrames(timed);
        await File.WriteAllBytesAsync(_scratch.PathOf("packets.pcap"), capture);

        using var tcpdump = new ExternalProcess(
            "tcpdump", _scratch.Root, "-ttnr", "packets.pcap", FiltersOf(vector, target).Tcpdump);

        var lines = (await tcpdump.OutputAsync()).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(expected, string.Concat(lines.Select(line => line[0])));
    }

    [TheoryWith("nfdump")]
    [InlineData("ack-flood", "2001:db8::/48")]
    [InlineData("dns-amplification", "192.0.2.2")]
    public async Task Nfdump_takes_the_filter(string vector, string target)
    {
        using var nfdump = new ExternalProcess("nfdump", _scratch.Root, "-Z", FiltersOf(vector, target).Nfdump);

        Assert.Empty(await nfdump.OutputAsync());
    }

    private static AttackFilters FiltersOf(string vector, string target) => AttackFilters.Of(new Incident
    {
        Id = "1",
        State = IncidentState.Active,
        Start = default,
        End = default,
        Detected = default,
        Partition = "all",
        Severity = Severity.Critical,
        Kind = IncidentKind.Ddos,
        Summary = "",
        Vector = vector,
        Target = Prefix.Parse(target),
        Protocol = vector is "dns-amplification" or "fragment-flood" ? IpProtocol.Udp : IpProtocol.Tcp,
        SourcePort = vector is "dns-amplification" ? (ushort)53 : null,
        Profile = new IncidentProfile { SampleFlows = [new Flow { Protocol = IpProtocol.Udp }] },
    })!;
}
