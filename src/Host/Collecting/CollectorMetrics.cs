using System.Diagnostics.Metrics;
using Anomaly.Core;
using Anomaly.Ingest.Live;

namespace Anomaly.Host.Collecting;

/// <summary>Publishes the collector's counters. They are read on demand, so metrics add no cost per flow.</summary>
internal sealed class CollectorMetrics(LiveCollector collector, IMeterFactory meters)
{
    private readonly Meter _meter = meters.Create("Anomaly");

    public void Publish()
    {
        Counter("collector.datagrams", "Datagrams received.", report => [new(report.Datagrams)]);
        Counter("collector.records", "Records decoded.", report => [new(report.Records)]);
        Counter("collector.dropped", "Decoded records that did not reach the detectors.", report =>
            report.Dropped.Select(each => Tagged(each.Value, "reason", WireName.Of(each.Key))));
        Counter("collector.skipped", "Datagrams, sets and samples that gave no record.", report =>
            report.Skipped.Select(each => Tagged(each.Value, "reason", each.Key)));
        Counter("collector.kernel_drops", "Datagrams dropped at a full receive buffer.", report => report.Ports
            .Where(port => port.KernelDrops is not null)
            .Select(port => Tagged(port.KernelDrops!.Value, "listen", port.Address)));
        Counter("exporter.records", "Records decoded, by exporter.", report =>
            report.Exporters.Select(exporter => Tagged(exporter.Records, "exporter", exporter.Address)));

        // The loss counts are gauges, because a datagram that arrives late lowers them again.
        Gauge("lost_datagrams", null, "Datagrams missing by sequence numbers.", exporter => exporter.LostDatagrams);
        Gauge("lost_records", null, "Records missing by sequence numbers.", exporter => exporter.LostRecords);
        Gauge("sampling", null, "The latest record's sampling rate, as 1 in N.", exporter => exporter.Sampling);
        Gauge("missing_templates", null, "Templates needed but not received.", each => each.MissingTemplates.Count);
        Gauge("skew", "s", "How far the exporter's clock is ahead.", exporter => exporter.SkewSeconds);
        Gauge("longest_record", "s", "The longest recent record.", exporter => exporter.LongestRecordSeconds);
        Gauge("last_heard", "s", "Unix time of the latest datagram.", exporter =>
            (exporter.LastHeard - DateTime.UnixEpoch).TotalSeconds);
    }

    private static Measurement<T> Tagged<T>(T value, string tag, string text)
        where T : struct => new(value, new KeyValuePair<string, object?>(tag, text));

    private void Counter(string name, string help, Func<CollectorReport, IEnumerable<Measurement<long>>> read) =>
        _meter.CreateObservableCounter($"anomaly.{name}", () => read(collector.Report()), unit: null, help);

    private void Gauge(string name, string? unit, string help, Func<ExporterStatus, double?> read)
    {
        _meter.CreateObservableGauge($"anomaly.exporter.{name}", Observe, unit, help);

        IEnumerable<Measurement<double>> Observe() => collector.Report().Exporters
            .Where(exporter => read(exporter) is not null)
            .Select(exporter => Tagged(read(exporter)!.Value, "exporter", exporter.Address));
    }
}
