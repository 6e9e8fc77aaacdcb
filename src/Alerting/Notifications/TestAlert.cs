using Anomaly.Core;

namespace Anomaly.Alerting.Notifications;

/// <summary>An alert for a made-up incident, so that a receiver sees the same fields as in a real alert.</summary>
internal static class TestAlert
{
    public static Alert At(DateTimeOffset now)
    {
        var incident = new Incident
        {
            Id = $"test-{now.ToUnixTimeMilliseconds()}",
            State = IncidentState.Active,
            Start = now,
            End = now,
            Detected = now,
            Partition = "all",
            Severity = Severity.Warning,
            Kind = IncidentKind.Other,
            Target = Prefix.Parse("192.0.2.1"),
            Summary = $"Test alert from anomaly on {Environment.MachineName}; nothing is wrong",
        };
        var notification = new NotificationState(incident.Id, NotificationPhase.Held, now)
            .After(AlertEvent.Test, incident, now);
        return notification.AlertOf(AlertEvent.Test, incident);
    }
}
