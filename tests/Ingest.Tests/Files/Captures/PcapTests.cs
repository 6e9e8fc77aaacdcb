using static Anomaly.Ingest.Tests.BigEndianBytes;
using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.Ingest.Tests;

public sealed class PcapTests
{
    private static readonly byte[] Export = V5(Uptime, 0, V5Record(1, 2));

    [Theory]
    [InlineData(0xA1B2_C3D4, false)]
    [InlineData(0xA1B2_C3D4, true)]
    [InlineData(0xA1B2_3C4D, false)]
    [InlineData(0xA1B2_3C4D, true)]
    public void Either_byte_order_and_time_resolution_is_read(long magic, bool isBigEndian)
    {
        var capture = new PcapBuilder { Magic = magic, IsBigEndian = isBigEndian, Seconds = 7 };

        Assert.Equal(1404, ReadOutcome.Of(capture.WithFrames(PcapBuilder.Frame(Export))).Report.Bytes);
        Assert.Equal(7250, ReadOutcome.Of(capture.WithTimedFrames((250, PcapBuilder.Frame([1])))).Report.Start);
    }

    [Theory]
    [InlineData(0, "02000000")]
    [InlineData(1, "000000000000 000000000000 88A8 0001 8100 0002 0800")]
    [InlineData(101, "")]
    [InlineData(113, "0000 0001 0006 0000000000000000 0800")]
    [InlineData(276, "0800 0000 00000002 0001 00 06 0000000000000000")]
    public void Link_headers_and_trailers_are_taken_off(int linkType, string header)
    {
        var frame = Join(
            Convert.FromHexString(header.Replace(" ", "")), PcapBuilder.Ipv4(PcapBuilder.Udp(Export)), U32(-1));

        Assert.Equal(1404, ReadOutcome.Of(new PcapBuilder { LinkType = linkType }.WithFrames(frame)).Report.Bytes);
    }

    [Fact]
    public void Exports_travel_over_ipv6_with_extension_headers()
    {
        byte[] hopByHop = [17, 0, 1, 4, 0, 0, 0, 0];
        var packet = PcapBuilder.Ipv6(Join(hopByHop, PcapBuilder.Udp(Export)), "2001:db8::7", nextHeader: 0);

        var flow = Assert.Single(
            ReadOutcome.Of(new PcapBuilder().WithFrames(Join(new byte[12], U16(0x86DD), packet))).Flows);

        Assert.Equal("2001:db8::7", flow.Exporter.ToString());
    }

    [Fact]
    public void Other_packets_are_counted_by_reason()
    {
        var udp = PcapBuilder.Udp(Export);

        var outcome = ReadOutcome.Of(new PcapBuilder { LinkType = 101 }.WithFrames(
            PcapBuilder.Ipv4(udp),
            PcapBuilder.Ipv4(udp, protocol: 6),
            PcapBuilder.Ipv4(PcapBuilder.Udp([1, 2, 3])),
            PcapBuilder.Ipv4(udp, fragment: 0x2000),
            PcapBuilder.Ipv6(Join([17, 0, 0, 1, 0, 0, 0, 0], udp), "2001:db8::7", nextHeader: 44),
            PcapBuilder.Ipv4(udp)[..^10]));

        Assert.Single(outcome.Flows);
        Assert.Equal("fragmented-datagram=2 not-an-export=2 truncated-packet=1", outcome.Skipped);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(120)]
    public void A_truncated_capture_gives_what_it_has(int missing)
    {
        var (flows, report) = ReadOutcome.Of(PcapBuilder.Of([.. ExportDatagrams.Repeated(Export, 5000)])[..^missing]);

        Assert.Equal(4999, flows.Count);
        Assert.Equal(
            ["standard input: the capture is truncated at packet 5000; the data before that point was read"],
            report.Warnings);
    }

    [Fact]
    public void A_capture_that_cannot_give_flows_is_refused_with_the_cause()
    {
        static string RefusalOf(byte[] capture) => Assert.Throws<InputException>(() => ReadOutcome.Of(capture)).Message;

        Assert.Contains("holds no NetFlow", RefusalOf(PcapBuilder.Of([0, 9, 3])));
        Assert.Contains("cut short", RefusalOf(new PcapBuilder().WithFrames(PcapBuilder.Frame(Export)[..68])));
        Assert.Contains("link type 105", RefusalOf(new PcapBuilder { LinkType = 105 }.WithFrames()));
        Assert.Contains("ends inside its header", RefusalOf(PcapBuilder.Of()[..10]));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(300, 1)]
    [InlineData(301, 0)]
    [InlineData(-60, 0)]
    public void Templates_carry_over_only_to_a_capture_that_continues(int secondsLater, int records)
    {
        using var folder = new ScratchFolder();
        var next = new PcapBuilder { Seconds = (Now / 1000) + secondsLater };
        folder.Write("1", PcapBuilder.Of(V9(V9Template(256, TemplateField.Endpoints))));
        folder.Write("2", next.WithFrames(PcapBuilder.Frame(V9(Data(256, TemplateField.Endpoints)))));

        Assert.Equal(records, ReadOutcome.Of(ReadOutcome.Files(folder.Root)).Report.Records);
    }
}
