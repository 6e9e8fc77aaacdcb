using Anomaly.Ingest.Live;
using static Anomaly.Ingest.Tests.BigEndianBytes;
using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.Ingest.Tests;

public sealed class ClockSkewTests
{
    private const long Hour = TimeSpan.MillisecondsPerHour;

    [Theory]
    [InlineData(Hour, true)]
    [InlineData(-Hour, true)]
    [InlineData(-Now + 60_000, true)]
    [InlineData(-3200, true)]
    [InlineData(-2500, true)] // In whole seconds, its first datagram looks over 3 s late.
    [InlineData(-1900, false)]
    [InlineData(0, false)]
    public void Flows_keep_their_distances_whatever_the_skew_and_the_delays(long skew, bool isShifted)
    {
        var (run, random) = (new DatagramProcessorHarness(), new Random(1));
        var ends = Enumerable.Range(0, 1000).Select(index => Now + (index * 137L)).ToList();

        ends.ForEach(
            end => run.Process(ExportAt(end + skew + 1000, end + skew), arrival: end + 1000 + random.Next(50)));

        var error = Assert.Single(run.Flows.Zip(ends, (flow, end) => flow.End - end).Distinct());
        Assert.InRange(error, isShifted ? 0 : skew, isShifted ? 1050 : skew);
        Assert.InRange(run.Exporter.SkewSeconds!.Value * 1000, skew - 100, skew);
    }

    [Fact]
    public void One_wild_datagram_moves_no_other_flow()
    {
        var run = new DatagramProcessorHarness()
            .Process(ExportAt(Now + Hour, Now + Hour - 500))
            .Process(ExportAt(uint.MaxValue * 1000L, (uint.MaxValue * 1000L) - 500), arrival: Now + 300)
            .Process(ExportAt(Now + Hour, Now + Hour - 400), arrival: Now + 700);

        Assert.Equal([Now - 500, Now - 200, Now - 400], run.Flows.Select(flow => flow.End));
    }

    [Fact]
    public void A_clock_that_is_set_right_is_followed_at_once_and_other_exporters_are_left_alone()
    {
        var run = new DatagramProcessorHarness()
            .Process(ExportAt(Now - Hour, Now - Hour - 10))
            .Process(ExportAt(Now, Now - 20), "192.0.2.2")
            .Process(ExportAt(Now, Now - 30));

        Assert.Equal([Now - 10, Now - 20, Now - 30], run.Flows.Select(flow => flow.End));
    }

    [Fact]
    public void A_drifting_clock_is_followed()
    {
        var run = new DatagramProcessorHarness();

        for (var second = 0L; second < 3000; second++)
        {
            run.Process(ExportAt(Now + (second * 990), Now + (second * 990)), arrival: Now + (second * 1000));
        }

        Assert.InRange(run.Exporter.ShiftSeconds, 28, 31);
    }

    [Fact]
    public void No_flow_ends_in_the_future_and_the_refused_are_counted()
    {
        var run = new DatagramProcessorHarness()
            .Process(ExportAt(Now + 2000, Now + 2000))
            .Process(ExportAt(Now, Now + 60_000))
            .Process(ExportAt(Now, 5000));

        Assert.Equal([(Now - 1000, Now)], run.Flows.Select(flow => (flow.Start, flow.End)));
        Assert.Equal((1, 1), (run.Dropped(DropReason.DatedInFuture), run.Dropped(DropReason.DatedLongAgo)));
        Assert.Equal((3, 2), (run.Exporter.Records, run.Exporter.MisdatedRecords));
    }

    [Fact]
    public void By_the_exporters_clock_nothing_is_shifted_or_refused()
    {
        var run = new DatagramProcessorHarness(new() { Clock = ClockSource.Exporter })
            .Process(ExportAt(Now - Hour, Now - Hour))
            .Process(ExportAt(Now, Now + Hour))
            .Process(ExportAt(Now + Hour, 5000));

        Assert.Equal([Now - Hour, Now + Hour, 5000], run.Flows.Select(flow => flow.End));
        Assert.Equal((3600, 0), (run.Exporter.SkewSeconds, run.Exporter.ShiftSeconds));
    }

    [Fact]
    public void Sflow_is_not_shifted_by_the_skew_of_its_routers_netflow()
    {
        var sflow = SflowDatagrams.From(
            DatagramProcessorHarness.Router, 0, SflowDatagrams.Sample(SflowDatagrams.Header()));

        var run = new DatagramProcessorHarness().Process(ExportAt(Now + Hour, Now + Hour)).Process(sflow);

        Assert.Equal([Now, Now], run.Flows.Select(flow => flow.End));
    }

    private static byte[] ExportAt(long exportTime, long end)
    {
        var datagram = DatagramProcessorHarness.Export(
            TemplateField.Of(152, end - 1000, 8), TemplateField.Of(153, end, 8));
        U32(exportTime / 1000).CopyTo(datagram, 4);
        return datagram;
    }
}
