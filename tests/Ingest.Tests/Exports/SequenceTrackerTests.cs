using Anomaly.Core;
using static Anomaly.Ingest.Tests.BigEndianBytes;
using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.Ingest.Tests;

public sealed class SequenceTrackerTests
{
    [Theory]
    [InlineData(0, 0, 7L, 8L, 9L)]
    [InlineData(2, 5, 1L, 2L, 5L, 9L)]
    [InlineData(0, 0, 1L, 5L, 3L, 2L, 4L, 6L)] // reordered
    [InlineData(2, 2, 1L, 5L, 3L, 6L)] // reordered and lost
    [InlineData(0, 0, 1L, 2L, 3L, 1L, 2L, 4L)] // duplicates
    [InlineData(0, 0, 4_294_967_294L, 4_294_967_295L, 0L, 1L)] // wrap
    [InlineData(1, 2, 4_294_967_294L, 1L)] // lost at the wrap
    [InlineData(1, 1, 90_000L, 0L, 1L, 3L)] // restart, then a loss
    [InlineData(0, 0, 3_000_000_000L, 0L, 1L)] // restart from far ahead
    [InlineData(0, 0, 90_000L, 7L, 90_001L)] // a stray
    public void Only_datagrams_that_never_come_are_lost(long gaps, long lost, params long[] numbers)
    {
        var v9 = ReportOf(numbers.Select(number => With(V9(V9Template(256, TemplateField.Endpoints)), 12, number)));
        var sflow = ReportOf(numbers.Select(number => SflowDatagrams.From("192.0.2.1", number)));

        var expected = new ExporterReport(Address.Parse("192.0.2.1"), numbers.Length, gaps, lost, LostRecords: 0);
        Assert.Equal((expected, expected), (v9, sflow));
    }

    [Fact]
    public void V5_counts_flows_and_a_loss_gives_a_warning()
    {
        var report = ReadOutcome.Of(PcapBuilder.Of(V5At(10), V5At(12), V5At(44))).Report;

        Assert.Equal([new ExporterReport(Address.Parse("192.0.2.1"), 3, 1, 0, 30)], report.Exporters);
        Assert.Equal(["the sequence numbers of 192.0.2.1 show 30 records missing, in 1 gap"], report.Warnings);
    }

    [Fact]
    public void An_uptime_that_falls_is_a_restart() =>
        Assert.Equal(0, ReportOf([V5At(4_294_967_000), V5At(0, uptime: 1000)]).SequenceGaps);

    [Theory]
    [InlineData(0, 0, 4, 6, 12)] // earlier records, as the standard says
    [InlineData(0, 0, 3, 4, 9)] // without options
    [InlineData(0, 3, 4, 9, 11)] // with the current message
    [InlineData(10, 0, 4, 16, 22)]
    [InlineData(10, 3, 4, 19, 21)]
    public void Ipfix_is_checked_by_the_numbering_that_the_exporter_follows(long lost, params int[] numbers)
    {
        int[] flows = [3, 1, 5, 2];
        var options = IpfixOptions([TemplateField.Of(149, 1), TemplateField.Of(34, 1)]);
        var messages = flows.Select(
            count => Ipfix(options, IpfixFlows([.. Enumerable.Repeat(TemplateField.Endpoints, count)])));

        Assert.Equal(lost, ReportOf(messages.Zip(numbers, (message, number) => With(message, 8, number))).LostRecords);
    }

    [Fact]
    public void Ipfix_records_that_cannot_be_counted_are_not_lost()
    {
        var known = Ipfix(IpfixFlows(TemplateField.Endpoints));

        var report = ReportOf([known, With(Ipfix(Set(300, new byte[80])), 8, 1), With(known, 8, 11)]);

        Assert.Equal(0, report.SequenceGaps);
    }

    [Fact]
    public void Each_port_numbers_its_own_datagrams()
    {
        var run = new DecoderHarness().Receive([V5At(0)], port: 1).Receive([V5At(500)], port: 2);

        var report = Assert.Single(run.Receive([V5At(2)], port: 1).Finish().Report.Exporters);

        Assert.Equal((3, 0), (report.Datagrams, report.SequenceGaps));
    }

    [Fact]
    public void The_agents_of_one_sender_are_limited()
    {
        var agents = Enumerable.Range(0, SenderQuota.Exporters.PerSender + 1)
            .Select(index => $"2001:db8::{index:x}");

        var outcome = DecoderHarness.Of(agents.Select(agent => SflowDatagrams.From(agent, 0)));

        Assert.Equal(SenderQuota.Exporters.PerSender, outcome.Report.Exporters.Count);
        Assert.Equal("too-many-exporters=1", outcome.Skipped);
    }

    private static byte[] V5At(long sequence, long uptime = Uptime) =>
        With(V5(uptime, 0, V5Record(1, 2), V5Record(1, 2)), 16, sequence);

    private static byte[] With(byte[] datagram, int offset, long sequence) =>
        Join(datagram[..offset], U32(sequence), datagram[(offset + 4)..]);

    private static ExporterReport ReportOf(IEnumerable<byte[]> datagrams) =>
        Assert.Single(DecoderHarness.Of(datagrams).Report.Exporters);
}
