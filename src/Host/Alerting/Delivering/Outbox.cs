using Anomaly.Host.Alerting.Channels;
using Anomaly.Host.Alerting.Deciding;
using Anomaly.Host.Alerting.Keeping;
using Anomaly.Host.Service;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Alerting.Delivering;

/// <summary>Makes one delivery of an alert for each channel.</summary>
internal sealed class Outbox
{
    private readonly Journal _journal;
    private readonly AlertMetrics _metrics;
    private readonly TimeProvider _clock;
    private readonly ILogger _log;
    private long _lastPlace;

    public Outbox(
        IReadOnlyList<IAlertChannel> channels,
        AlertPolicy policy,
        Mandate mandate,
        Journal journal,
        AlertMetrics metrics,
        TimeProvider clock,
        ILogger<Outbox> log)
    {
        (_journal, _metrics, _clock, _log) = (journal, metrics, clock, log);
        Couriers =
        [
            .. channels.Select(channel =>
                new Courier(channel, new DeliveryQueue(journal, metrics, clock), mandate, policy.RetryFor, clock, log)),
        ];
        metrics.Observe(Couriers);
    }

    public IReadOnlyList<Courier> Couriers { get; }

    /// <param name="pending">Oldest first.</param>
    public void Restore(IReadOnlyList<Delivery> pending, long lastPlace)
    {
        _lastPlace = lastPlace;
        foreach (var courier in Couriers)
        {
            courier.Queue.Restore(pending.Where(delivery => delivery.Channel == courier.Name));
        }

        var strays = pending.Where(delivery => Couriers.All(courier => courier.Name != delivery.Channel)).ToList();
        if (strays.Count > 0)
        {
            _log.LogWarning("Gave up {Count} deliveries whose channel is no longer configured", strays.Count);
            var now = _clock.GetUtcNow();
            _journal.Write(strays.Select(stray => stray.Finish(now, "the channel is no longer configured")));
        }
    }

    /// <param name="notice">Stored with the deliveries, so that a crash leaves both or neither.</param>
    public void Post(Alert alert, Notice? notice)
    {
        var deliveries = Couriers.Select(courier => new Delivery(++_lastPlace, courier.Name, alert)).ToList();
        _journal.Write(notice is null ? deliveries : deliveries.Prepend<IAlertRow>(notice));
        _metrics.Raised(alert);
        foreach (var (courier, delivery) in Couriers.Zip(deliveries))
        {
            courier.Queue.Add(delivery);
        }
    }
}
