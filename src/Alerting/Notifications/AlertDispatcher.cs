using Anomaly.Alerting.Deliveries;
using Anomaly.Alerting.Persistence;
using Anomaly.Alerting.Silences;
using Anomaly.Core;

namespace Anomaly.Alerting.Notifications;

/// <summary>
/// Decides which alerts to send, by comparing an incident with its notification state. Processing the same incident
/// update twice changes nothing.
/// </summary>
/// <remarks>
/// A new incident starts in the phase Held. It becomes Open, with an opening alert, once no silence covers it and the
/// rate limiter lets it pass. While it is Open, each rise in severity sends an escalation, unless it is silenced. Its
/// end makes it Closed, and sends a closing alert only if it was Open. New activity returns a Closed incident to Held.
/// </remarks>
internal sealed class AlertDispatcher(
    AlertPolicy policy,
    AlertOutbox outbox,
    SilenceManager silences,
    AlertWriteBuffer writeBuffer,
    AlertMetrics metrics,
    TimeProvider clock)
{
    /// <summary>An unknown incident that ended longer ago than this causes no alert.</summary>
    private static readonly TimeSpan MaxEndedAge = TimeSpan.FromHours(2);

    private readonly Lock _gate = new();
    private readonly NotificationCache _notifications = new();
    private readonly AlertRateLimiter _rateLimiter = new(policy.Limit);

    public void Restore(IEnumerable<NotificationState> notifications)
    {
        lock (_gate)
        {
            _notifications.Clear();
            foreach (var notification in notifications)
            {
                _notifications.Put(notification, incident: null, clock.GetUtcNow());
            }
        }
    }

    public void Process(Incident incident)
    {
        lock (_gate)
        {
            var now = clock.GetUtcNow();
            if (NotificationFor(incident, now) is { } notification)
            {
                _notifications.Put(Advance(notification, incident, now), incident, now);
            }
        }
    }

    /// <summary>Sends the alerts that a silence or the rate limiter no longer blocks, most severe first.</summary>
    public void Review()
    {
        lock (_gate)
        {
            var now = clock.GetUtcNow();
            var active = _notifications.All.Where(entry => entry.Active is not null)
                .OrderByDescending(entry => (entry.Active!.Severity, entry.Active.PeakPps));
            foreach (var (notification, incident, lastSeen) in active.ToList())
            {
                _notifications.Put(Advance(notification, incident!, now), incident, lastSeen);
            }

            writeBuffer.Write(_notifications.RemoveExpired(now)
                .Select(notification => notification with { Phase = NotificationPhase.Closed }));
            if (_rateLimiter.AlertIfDue(now) is { } alert)
            {
                outbox.Post(alert, notification: null);
            }
        }
    }

    public IReadOnlyList<Alert> Firing()
    {
        lock (_gate)
        {
            var open = _notifications.All
                .Where(entry => entry is { Notification.Phase: NotificationPhase.Open, Active: not null });
            return [.. open.Select(entry => entry.Notification.AlertOf(AlertEvent.Opened, entry.Active!))];
        }
    }

    public (int Firing, int Silenced, int Waiting) Count()
    {
        lock (_gate)
        {
            var active = _notifications.All.Where(entry => entry.Active is not null).ToList();
            var held = active.Where(entry => entry.Notification.Phase == NotificationPhase.Held).ToList();
            var silenced = held.Count(entry => silences.Covers(entry.Active!, clock.GetUtcNow()));
            return (active.Count - held.Count, silenced, held.Count - silenced);
        }
    }

    /// <returns>Null if the incident needs no alert.</returns>
    private NotificationState? NotificationFor(Incident incident, DateTimeOffset now)
    {
        if (_notifications.Find(incident.Id) is { } known)
        {
            var hasResumed = incident.State == IncidentState.Active && incident.End > known.Activity;
            return known.Phase == NotificationPhase.Closed && hasResumed
                ? known with { Phase = NotificationPhase.Held }
                : known;
        }

        var isHistory = incident.State == IncidentState.Ended && now - incident.End > MaxEndedAge;
        if (isHistory || incident.Severity < policy.MinSeverity)
        {
            return null;
        }

        if (!_notifications.HasRoomFor(incident))
        {
            metrics.NotSent("overflow");
            return null;
        }

        return new NotificationState(incident.Id, NotificationPhase.Held, now);
    }

    private NotificationState Advance(NotificationState notification, Incident incident, DateTimeOffset now)
    {
        var hasEnded = incident.State == IncidentState.Ended;
        if (notification.Phase == NotificationPhase.Held)
        {
            var isSilenced = silences.Covers(incident, now) || (hasEnded && silences.Covers(incident, incident.End));
            if (!isSilenced && incident.Severity >= policy.MinSeverity && _rateLimiter.TryPass(incident.Severity, now))
            {
                notification = Notify(AlertEvent.Opened, notification, incident, now);
            }
            else if (hasEnded)
            {
                metrics.NotSent(isSilenced ? "silence" : "storm");
                notification = notification with
                {
                    Phase = NotificationPhase.Closed,
                    Changed = now,
                    Activity = incident.End,
                };
                writeBuffer.Write([notification]);
            }
        }

        if (notification.Phase != NotificationPhase.Open)
        {
            return notification;
        }

        if (incident.Severity > notification.Severities[^1] && !silences.Covers(incident, now))
        {
            notification = Notify(AlertEvent.Escalated, notification, incident, now);
        }

        // If the opening was sent, the end is sent even during a silence. Otherwise the page would stay open.
        return hasEnded ? Notify(AlertEvent.Ended, notification, incident, now) : notification;
    }

    private NotificationState Notify(
        AlertEvent what, NotificationState notification, Incident incident, DateTimeOffset now)
    {
        var next = notification.After(what, incident, now);
        outbox.Post(next.AlertOf(what, incident), next);
        return next;
    }
}
