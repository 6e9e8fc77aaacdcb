using System.Diagnostics.Metrics;
using Anomaly.Core;

namespace Anomaly.Alerting.Deliveries;

internal sealed class AlertMetrics
{
    private readonly Meter _meter;
    private readonly Counter<long> _raised;
    private readonly Counter<long> _notSent;
    private readonly Counter<long> _finished;
    private long _totalNotSent;

    public AlertMetrics(IMeterFactory meters)
    {
        _meter = meters.Create("Anomaly");
        _raised = _meter.CreateCounter<long>("anomaly.alerts.raised", null, "Alerts raised, by event.");
        _notSent = _meter.CreateCounter<long>("anomaly.alerts.untold", null, "Incidents whose alert was never sent.");
        _finished = _meter.CreateCounter<long>("anomaly.alerts.deliveries", null, "Deliveries by their outcome.");
    }

    public long TotalNotSent => Interlocked.Read(ref _totalNotSent);

    public void Raised(Alert alert) => _raised.Add(1, Tag("event", WireName.Of(alert.Event)));

    public void NotSent(string reason)
    {
        Interlocked.Increment(ref _totalNotSent);
        _notSent.Add(1, Tag("reason", reason));
    }

    public void Finished(Delivery delivery) =>
        _finished.Add(1, Tag("channel", delivery.Channel), Tag("outcome", WireName.Of(delivery.State)));

    public void Observe(IReadOnlyList<DeliveryWorker> workers)
    {
        Gauge("anomaly.alerts.pending", "Pending deliveries.", worker => worker.Queue.Peek().Count);
        Gauge("anomaly.alerts.failing", "1 if the latest attempt failed.", worker => worker.Error is null ? 0 : 1);

        void Gauge(string name, string description, Func<DeliveryWorker, int> read) => _meter.CreateObservableGauge(
            name,
            () => workers.Select(worker => new Measurement<int>(read(worker), Tag("channel", worker.Name))),
            description: description);
    }

    private static KeyValuePair<string, object?> Tag(string name, string value) => new(name, value);
}
