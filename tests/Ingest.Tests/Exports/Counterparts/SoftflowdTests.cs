using System.Net;
using System.Net.Sockets;
using Anomaly.Core;
using static Anomaly.Ingest.Tests.BigEndianBytes;

namespace Anomaly.Ingest.Tests;

public sealed class SoftflowdTests
{
    private const int Conversations = 90;

    [TheoryWith("softflowd", "nfcapd", "nfdump")]
    [InlineData("5")]
    [InlineData("9")]
    [InlineData("10")]
    public async Task Exports_of_softflowd_give_the_records_that_nfdump_reads(string version)
    {
        using var folder = new ScratchFolder();
        var packets = Enumerable.Range(0, Conversations).SelectMany(PacketsOf).ToList();
        var frames = packets.Select(packet => Join(new byte[12], U16(0x0800), packet));
        folder.Write("packets.pcap", new PcapBuilder().WithFrames([.. frames]));
        var datagrams = await ExportAsync(folder.Root, version);
        var collected = Directory.CreateDirectory(Path.Combine(folder.Root, "collected")).FullName;
        await Nfcapd.CollectAsync(datagrams, collected);
        using var nfdump = new ExternalProcess(
            "nfdump", collected, "-R", collected, "-q", "-N", "-o", "fmt:%sa %da %pr %sp %dp %pkt %byt");
        var theirs = (await nfdump.OutputAsync()).Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => string.Join(' ', line.Split(' ', StringSplitOptions.RemoveEmptyEntries)));

        var (flows, report) = ReadOutcome.Of(PcapBuilder.Of([.. datagrams]));

        Assert.Equal(theirs.Order(StringComparer.Ordinal), flows.Select(Describe).Order(StringComparer.Ordinal));
        Assert.Equal((Conversations, packets.Count), (report.Records, report.Packets));
        Assert.Equal(packets.Sum(packet => packet.Length), report.Bytes);
        Assert.Empty(report.Warnings);
    }

    private static IEnumerable<byte[]> PacketsOf(int conversation)
    {
        var source = $"198.51.100.{conversation + 1}";
        var payload = new byte[40 + (7 * conversation)];
        var tcp = Join(U16(1024 + conversation), U16(443), new byte[8], [0x50, 0x18], new byte[6], payload);
        var packet = (conversation % 3) switch
        {
            0 => PcapBuilder.Ipv4(PcapBuilder.Udp(payload, 1024 + conversation), source),
            1 => PcapBuilder.Ipv4(tcp, source, IpProtocol.Tcp),
            _ => PcapBuilder.Ipv4(Join([3, 1], payload), source, IpProtocol.Icmp),
        };
        return Enumerable.Repeat(packet, 1 + (conversation % 4));
    }

    private static async Task<List<byte[]>> ExportAsync(string folder, string version)
    {
        using var socket = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        var target = $"{socket.Client.LocalEndPoint}";
        using var softflowd = new ExternalProcess(
            "softflowd", folder, "-d", "-r", "packets.pcap", "-n", target, "-v", version, "-p", "pid", "-c", "none");
        await softflowd.OutputAsync();
        var datagrams = new List<byte[]>();
        while (socket.Available > 0)
        {
            datagrams.Add((await socket.ReceiveAsync()).Buffer);
        }

        return datagrams;
    }

    private static string Describe(Flow flow)
    {
        var port = flow.DestinationPort;
        var service = flow.Protocol == IpProtocol.Icmp ? $"{port >> 8}.{port & 255}" : $"{port}";
        return $"{flow.Source} {flow.Destination} {flow.Protocol} {flow.SourcePort} {service} "
            + $"{flow.Packets} {flow.Bytes}";
    }
}
