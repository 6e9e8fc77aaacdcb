using Anomaly.Core;
using Anomaly.Ingest.Live;
using static Anomaly.Ingest.Tests.BigEndianBytes;
using static Anomaly.Ingest.Tests.DatagramProcessorHarness;
using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.Ingest.Tests;

public sealed class CollectorReportTests
{
    [Fact]
    public void Full_batches_go_in_groups_and_what_finds_no_room_is_counted()
    {
        var (run, datagram) =
            (new DatagramProcessorHarness(), V5(Uptime, 0, [.. Enumerable.Repeat(V5Record(1, 2), 30)]));

        for (var count = 0; count < 600; count++)
        {
            run.Process(Numbered(datagram, count));
        }

        run.Sink.IsFull = true;
        Assert.Equal(Enumerable.Repeat(FlowBatch.Capacity, 16), run.Sink.BatchSizes);
        Assert.Equal((18_000, 1616), (run.Processor.Report().Records, run.Dropped(DropReason.QueueFull)));
    }

    [Fact]
    public void An_exporter_shows_its_rate_sampling_loss_and_longest_record()
    {
        var run = new DatagramProcessorHarness();
        foreach (var sequence in new[] { 0, 1, 2, 8, 9 })
        {
            var datagram = V5(Uptime, 512, V5Record(Uptime - (sequence * 20_000), Uptime));
            U32(sequence).CopyTo(datagram, 16);
            run.Process(datagram);
        }

        run.Processor.Tick(Now + 10_000);

        var exporter = run.Exporter;
        Assert.Equal(("netflow-v5", 512u, 0.5), (exporter.Protocol, exporter.Sampling, exporter.RecordsPerSecond));
        Assert.Equal((5, 180), (exporter.LostRecords, exporter.LongestRecordSeconds));
    }

    [Fact]
    public void A_missing_template_is_named_until_its_data_is_given_up()
    {
        var run = new DatagramProcessorHarness().Process(V9(Data(300, TemplateField.Endpoints)));
        Assert.Equal([300], run.Exporter.MissingTemplates);

        run.Processor.Tick(Now + 121_000);

        Assert.Empty(run.Exporter.MissingTemplates);
        Assert.Equal(1, run.Processor.Report().Skipped["unknown-template"]);
    }

    [Fact]
    public void Rubbish_is_counted_and_makes_no_exporter()
    {
        var report = new DatagramProcessorHarness()
            .Process([]).Process("hello"u8.ToArray()).Process([0, 5, 0, 9]).Processor.Report();

        Assert.Equal((1, 2), (report.Skipped["malformed-datagram"], report.Skipped["not-an-export"]));
        Assert.Empty(report.Exporters);
    }

    [Fact]
    public void An_exporter_that_is_silent_for_a_day_is_forgotten()
    {
        var run = new DatagramProcessorHarness().Process(Export()).Process(Export(), "192.0.2.2", Now + 1000);

        run.Processor.Tick(Now + TimeSpan.MillisecondsPerDay + 1);

        Assert.Equal("192.0.2.2", run.Exporter.Address);
    }

    [Fact]
    public void Set_rates_and_AS_numbers_apply()
    {
        using var folder = new ScratchFolder();
        var reading = new ReadOptions
        {
            Sampling = 10,
            SamplingByExporter = new Dictionary<Address, uint> { [Address.Parse(Router)] = 20 },
            AutonomousSystems = AsTable.Load(folder.Write("as", "198.51.100.0/24,64999\n")),
        };

        var run = new DatagramProcessorHarness(new() { Reading = reading }).Process(Export())
            .Process(Export(), "192.0.2.2");

        Assert.Equal([(20, 64999u), (10, 64999u)], run.Flows.Select(flow => (flow.Packets, flow.SourceAs)));
    }
}
