using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.Ingest.Tests;

public sealed class PendingSetDecoderTests
{
    private static readonly TemplateField[] Cells = [.. TemplateField.Endpoints, TemplateField.Of(1, 7)];
    private static readonly byte[] Records = V9(Data(256, Cells));
    private static readonly byte[] TemplateOnly = V9(V9Template(256, Cells));

    [Fact]
    public void Early_data_gets_the_rate_whatever_the_order_of_template_and_option()
    {
        var option = V9(V9Options([TemplateField.Of(1, 0), TemplateField.Of(34, 100)]));

        Assert.Equal(700, Assert.Single(DecoderHarness.Of(Records, TemplateOnly, option).Flows).Bytes);
        Assert.Equal(700, Assert.Single(DecoderHarness.Of(Records, option, TemplateOnly).Flows).Bytes);
        Assert.Equal(7, Assert.Single(DecoderHarness.Of(Records, TemplateOnly).Flows).Bytes);
    }

    [Fact]
    public void Options_wait_for_their_template_too()
    {
        TemplateField[] option = [TemplateField.Of(1, 0), TemplateField.Of(34, 100)];
        var optionsTemplate = V9Options(option)[..^Data(900, option).Length];

        var outcome = DecoderHarness.Of(Records, V9(Data(900, option)), TemplateOnly, V9(optionsTemplate));

        Assert.Equal(700, Assert.Single(outcome.Flows).Bytes);
    }

    [Fact]
    public void Early_data_comes_out_once_the_exporter_is_back_to_flows()
    {
        byte[] Counting(int bytes) => V9(Data(256, [.. TemplateField.Endpoints, TemplateField.Of(1, bytes)]));

        var outcome = DecoderHarness.Of(Counting(1), TemplateOnly, Counting(2), Counting(3));

        Assert.Equal([2, 1, 3], outcome.Flows.Select(flow => flow.Bytes));
    }

    [Fact]
    public void Data_waits_into_the_next_rotated_capture()
    {
        using var folder = new ScratchFolder();
        folder.Write("1", PcapBuilder.Of(Records));
        folder.Write("2", PcapBuilder.Of(TemplateOnly));

        Assert.Single(ReadOutcome.Of(ReadOutcome.Files(folder.Root)).Flows);
    }

    [Theory]
    [InlineData(TimeSpan.MillisecondsPerHour, "")]
    [InlineData(TimeSpan.MillisecondsPerHour + 1, "unknown-template=1")]
    public void Data_waits_for_a_limited_time(long wait, string skipped) =>
        Assert.Equal(
            skipped, new DecoderHarness().Receive([Records]).Receive([TemplateOnly], Now + wait).Finish().Skipped);

    [Fact]
    public void The_number_of_waiting_sets_is_limited()
    {
        var outcome = DecoderHarness.Of(
            [.. Repeated(Records, PendingDataSetBuffer.MaxSets + 3), TemplateOnly]);

        Assert.Equal((PendingDataSetBuffer.MaxSets, "unknown-template=3"), (outcome.Flows.Count, outcome.Skipped));
    }

    [Fact]
    public void The_size_of_waiting_data_is_limited()
    {
        const int SetSize = 32 * 1024;
        TemplateField[] large =
            [.. TemplateField.Endpoints, TemplateField.Of(210, new byte[SetSize - 8 - Ingest.DataRecord.PrefixLength])];
        var sets = Repeated(V9(Data(256, large)), (PendingDataSetBuffer.MaxBytes / SetSize) + 2);

        Assert.Equal("unknown-template=2", DecoderHarness.Of([.. sets, V9(V9Template(256, large))]).Skipped);
    }
}
