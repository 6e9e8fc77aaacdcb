using Anomaly.Alerting.Channels;
using Anomaly.Alerting.Persistence;
using Anomaly.Core;
using Microsoft.Extensions.Logging;

namespace Anomaly.Alerting.Deliveries;

/// <summary>Queues one delivery of an alert for each channel, and owns the channels' workers.</summary>
internal sealed class AlertOutbox
{
    private readonly AlertWriteBuffer _writeBuffer;
    private readonly AlertMetrics _metrics;
    private readonly TimeProvider _clock;
    private readonly ILogger _log;
    private long _lastPlace;

    public AlertOutbox(
        IReadOnlyList<IAlertChannel> channels,
        AlertPolicy policy,
        LeaderGuard leaderGuard,
        AlertWriteBuffer writeBuffer,
        AlertMetrics metrics,
        TimeProvider clock,
        ILogger<AlertOutbox> log)
    {
        (_writeBuffer, _metrics, _clock, _log) = (writeBuffer, metrics, clock, log);
        Workers =
        [
            .. channels.Select(channel => new DeliveryWorker(
                channel, new DeliveryQueue(writeBuffer, metrics, clock), leaderGuard, policy.RetryFor, clock, log)),
        ];
        metrics.Observe(Workers);
    }

    public IReadOnlyList<DeliveryWorker> Workers { get; }

    /// <param name="pending">Oldest first.</param>
    public void Restore(IReadOnlyList<Delivery> pending, long lastPlace)
    {
        _lastPlace = lastPlace;
        foreach (var worker in Workers)
        {
            worker.Queue.Restore(pending.Where(delivery => delivery.Channel == worker.Name));
        }

        var orphans = pending.Where(delivery => Workers.All(worker => worker.Name != delivery.Channel)).ToList();
        if (orphans.Count > 0)
        {
            _log.LogWarning("Dropped {Count} deliveries whose channel is no longer configured", orphans.Count);
            var now = _clock.GetUtcNow();
            _writeBuffer.Write(orphans.Select(orphan => orphan.Finish(now, "the channel is no longer configured")));
        }
    }

    /// <param name="notification">
    /// Stored in one transaction with the deliveries, so a crash keeps both or neither.
    /// </param>
    public void Post(Alert alert, NotificationState? notification)
    {
        var deliveries = Workers.Select(worker => new Delivery(++_lastPlace, worker.Name, alert)).ToList();
        _writeBuffer.Write(notification is null ? deliveries : deliveries.Prepend<IAlertingTableRow>(notification));
        _metrics.Raised(alert);
        foreach (var (worker, delivery) in Workers.Zip(deliveries))
        {
            worker.Queue.Add(delivery);
        }
    }
}
