using static Anomaly.Ingest.Tests.BigEndianBytes;
using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.Ingest.Tests;

public sealed class PcapngTests
{
    private static readonly PcapngBuilder Little = new();
    private static readonly PcapngBuilder Big = new(IsBigEndian: true);
    private static readonly byte[] Head = Join(Little.Section(), Little.Interface(101));

    [Fact]
    public void Sections_interfaces_and_packet_blocks_of_every_kind_are_read()
    {
        var (flows, report) = ReadOutcome.Of(Join(
            Head,
            Little.Interface(1, resolution: 3),
            Little.Enhanced(0, 1_000_000, Packet(1)),
            Little.Block(5, new byte[12]),
            Little.Obsolete(1, 2000, PcapBuilder.Frame([1], port: 2)),
            Big.Section(),
            Big.Interface(1, resolution: 0),
            Big.Enhanced(0, 3, PcapBuilder.Frame([1], port: 3)),
            Big.Obsolete(0, 4, PcapBuilder.Frame([1], port: 4)),
            Big.Simple(PcapBuilder.Frame([1], port: 5))));

        Assert.Equal(
            [(1, 1000), (2, 2000), (3, 3000), (4, 4000), (5, 4000)],
            flows.Select(flow => ((int)flow.SourcePort, (int)flow.Start)));
        Assert.Contains("1 packets have no time", Assert.Single(report.Warnings));
    }

    [Theory]
    [InlineData(9, 0, 1_772_460_127_120_999_999, 1_772_460_127_120)]
    [InlineData(0x80 | 10, 0, 1536, 1500)]
    [InlineData(12, 1_772_460_000, 2_500_000_000_000, 1_772_460_002_500)]
    [InlineData(3, -2, 5000, 3000)]
    public void Times_follow_the_resolution_and_offset(int resolution, long offset, long ticks, long expected)
    {
        var capture = Join(Big.Section(), Big.Interface(101, resolution, offset), Big.Enhanced(0, ticks, Packet(1)));

        Assert.Equal(expected, ReadOutcome.Of(capture).Report.Start);
    }

    [Fact]
    public void Exports_are_decoded()
    {
        var export = PcapBuilder.Ipv4(PcapBuilder.Udp(V5(Uptime, 0, V5Record(1, 2))));

        Assert.Equal(1404, ReadOutcome.Of(Join(Head, Little.Enhanced(0, Now * 1000, export))).Report.Bytes);
    }

    [Fact]
    public void Blocks_may_be_longer_than_the_buffer()
    {
        var offloaded = PcapBuilder.Ipv4(Join(PcapBuilder.Tcp(16), new byte[300_000]), protocol: 6);
        offloaded.AsSpan(2, 2).Clear();

        var (flows, report) = ReadOutcome.Of(Join(
            Head, Little.Block(10, new byte[700_000]), Little.Enhanced(0, 0, offloaded), Block(Packet(1))));

        Assert.Equal([300_040, 29], flows.Select(flow => flow.Bytes));
        Assert.Empty(report.Warnings);
    }

    [Fact]
    public void A_broken_capture_gives_what_came_before()
    {
        static void AssertStops(string cause, byte[] tail)
        {
            var (flows, report) = ReadOutcome.Of(Join(Head, Block(Packet(1)), tail));
            Assert.Single(flows);
            Assert.Contains($"{cause} at packet 2", Assert.Single(report.Warnings));
        }

        AssertStops("truncated", Block(Packet(2))[..3]);
        AssertStops("truncated", Block(Packet(2))[..^1]);
        AssertStops("damaged", Join(Block(Packet(2))[..^1], [1]));
        AssertStops("damaged", new byte[64]);
        AssertStops("damaged", Little.Enhanced(1, 0, Packet(2)));
        AssertStops("version 2", Little.Section(version: 2));
        AssertStops("interfaces", Join(Enumerable.Repeat(Little.Interface(1), PcapngReader.MaxInterfaces)));
    }

    [Fact]
    public void An_unsupported_interface_is_skipped_or_refused_if_alone()
    {
        var wireless = Join(Head, Little.Interface(105), Little.Enhanced(1, 0, Packet(1)));

        Assert.Equal("unsupported-link-type=1", ReadOutcome.Of(Join(wireless, Block(Packet(2)))).Skipped);
        Assert.Contains("link type 105", Assert.Throws<InputException>(() => ReadOutcome.Of(wireless)).Message);
    }

    private static byte[] Packet(int port) => PcapBuilder.Ipv4(PcapBuilder.Udp([1], port));

    private static byte[] Block(byte[] packet) => Little.Enhanced(0, 0, packet);
}
