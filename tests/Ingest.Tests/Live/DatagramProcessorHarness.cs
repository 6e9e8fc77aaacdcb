using Anomaly.Core;
using Anomaly.Ingest.Live;
using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.Ingest.Tests;

/// <summary>Gives a datagram processor input from made-up senders at made-up times, without a socket.</summary>
internal sealed class DatagramProcessorHarness
{
    public const string Router = "192.0.2.1";

    public DatagramProcessorHarness(CollectorOptions? options = null) =>
        Processor = new DatagramProcessor(options ?? new(), Sink);

    public RecordingLiveSink Sink { get; } = new();

    public DatagramProcessor Processor { get; }

    public List<Flow> Flows => [.. Sent().Select(each => each.Flow)];

    public List<string> Partitions => [.. Sent().Select(each => each.Partition)];

    public ExporterStatus Exporter => Assert.Single(Processor.Report().Exporters);

    /// <summary>One record with its template, exported at <see cref="Now"/>.</summary>
    public static byte[] Export(params TemplateField[] more) =>
        Ipfix(IpfixFlows([.. TemplateField.Endpoints, TemplateField.Of(2, 1), .. more]));

    public DatagramProcessorHarness Process(
        byte[] datagram, string sender = Router, long arrival = Now, ushort port = 40000)
    {
        Processor.Process(datagram, new ExportSender(Address.Parse(sender), port), arrival);
        return this;
    }

    public long Dropped(DropReason reason)
    {
        Processor.Batcher.SendAll();
        return Processor.Report().Dropped[reason];
    }

    private (string Partition, Flow Flow)[] Sent()
    {
        Processor.Batcher.SendAll();
        return [.. Sink.Received];
    }
}
