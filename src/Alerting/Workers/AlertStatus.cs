using Anomaly.Alerting.Deliveries;
using Anomaly.Alerting.Notifications;
using Anomaly.Alerting.Persistence;
using Anomaly.Alerting.Silences;
using Anomaly.Core;

namespace Anomaly.Alerting.Workers;

/// <summary>Reports the state and the problems of alerting in /api/v1/status.</summary>
internal sealed class AlertStatus(
    AlertDispatcher dispatcher,
    AlertOutbox outbox,
    SilenceManager silences,
    AlertWriteBuffer writeBuffer,
    AlertMetrics metrics) : IStatusSource
{
    public IEnumerable<(string Key, object? Value)> Status()
    {
        var (firing, silenced, waiting) = dispatcher.Count();
        var channels = outbox.Workers.Select(worker =>
            new { worker.Name, Pending = worker.Queue.Peek().Count, worker.Error });
        yield return ("alerts", new
        {
            Channels = channels.ToList(),
            Firing = firing,
            Silenced = silenced,
            Waiting = waiting,
            Untold = metrics.TotalNotSent,
            Silences = silences.Current.Count,
            Unsaved = writeBuffer.Unsaved().Count,
        });
    }

    public IEnumerable<string> Problems()
    {
        foreach (var worker in outbox.Workers)
        {
            if (worker.Error is { } error)
            {
                yield return $"Alerts do not reach {worker.Name}: {error}. Try it with 'anomaly test-alert'.";
            }
        }

        if (dispatcher.Count().Waiting is > 0 and var waiting)
        {
            yield return $"Alerts for {waiting} active incidents are delayed by --alert-limit.";
        }

        if (writeBuffer.Lost > 0)
        {
            yield return $"{writeBuffer.Lost} alert updates were not stored while the database was unavailable; "
                + "a restart may repeat some alerts.";
        }
    }
}
