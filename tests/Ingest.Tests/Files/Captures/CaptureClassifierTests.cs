using static Anomaly.Ingest.Tests.BigEndianBytes;
using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.Ingest.Tests;

public sealed class CaptureClassifierTests
{
    private static readonly byte[] Export = PcapBuilder.Ipv4(PcapBuilder.Udp(V5(Uptime, 0, V5Record(1, 2))));

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1, 30)]
    [InlineData(1000, 20)]
    public void Exports_are_decoded_beside_a_collectors_other_traffic(int exports, int sshPacketsPerExport)
    {
        var ssh = PcapBuilder.Ipv4(PcapBuilder.Tcp(16), "198.51.100.7", protocol: 6);
        var unreachable = PcapBuilder.Ipv4(Join([3, 3], new byte[6], Export), protocol: 1);
        byte[][] RoundOf(byte[] export) =>
            [.. Enumerable.Repeat(ssh, sshPacketsPerExport), PcapBuilder.Ipv4(PcapBuilder.Udp(export)), unreachable];

        var report = Read(Repeated(V5(Uptime, 0, V5Record(1, 2)), exports).SelectMany(RoundOf));

        Assert.Equal((exports, exports * 1404L), (report.Records, report.Bytes));
    }

    [Theory]
    [InlineData(100, 100)]
    [InlineData(1000, 1)]
    [InlineData(20_000, 250)]
    public void A_flood_that_begins_with_a_few_exports_is_ordinary_packets(int packets, int sources)
    {
        var flood = Enumerable.Range(0, packets)
            .Select(n => PcapBuilder.Ipv4(PcapBuilder.Udp([1]), $"10.0.0.{n % sources}"));

        var report = Read([.. Enumerable.Repeat(Export, 5), .. flood]);

        Assert.Equal((sources + 1, packets + 5), (report.Records, report.Packets));
        Assert.Contains("5 of them look like flow exports", Assert.Single(report.Warnings));
    }

    [Fact]
    public void A_flood_whose_payloads_all_begin_with_a_version_number_is_ordinary_packets()
    {
        var flood = Enumerable.Range(0, 200)
            .Select(n => PcapBuilder.Ipv4(PcapBuilder.Udp([0, 9, 1, 2]), $"10.0.0.{n}"));

        Assert.Equal(200, Read(flood).Packets);
    }

    private static ReadReport Read(IEnumerable<byte[]> packets) =>
        ReadOutcome.Of(PcapBuilder.OfPackets(packets.Select(packet => (0L, packet)))).Report;
}
