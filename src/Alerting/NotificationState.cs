using Anomaly.Core;

namespace Anomaly.Alerting;

internal enum NotificationPhase
{
    /// <summary>Active, but no alert has been sent: it is silenced, or delayed by the rate limiter.</summary>
    Held,

    /// <summary>The opening alert has been sent, and the closing alert has not.</summary>
    Open,
    Closed,
}

/// <summary>Records which alerts have been sent for one incident.</summary>
internal sealed record NotificationState(
    string Incident, NotificationPhase Phase, DateTimeOffset Changed) : IAlertingTableRow
{
    /// <summary>Much longer than the widest bin, so an active incident is always updated within this time.</summary>
    public static readonly TimeSpan Retention = TimeSpan.FromHours(3);

    object IAlertingTableRow.Key => (typeof(NotificationState), Incident);

    /// <summary>The number of alerts so far. It is the suffix of the latest alert's id.</summary>
    public int Alerts { get; init; }

    /// <summary>The severities that have been sent, in ascending order.</summary>
    public IReadOnlyList<Severity> Severities { get; init; } = [];

    public IReadOnlyDictionary<string, string> Labels { get; init; } = new Dictionary<string, string>();

    /// <summary>The time of the incident's latest activity when this state last changed.</summary>
    public DateTimeOffset Activity { get; init; }

    public NotificationState After(AlertEvent what, Incident incident, DateTimeOffset now)
    {
        var next = this with { Alerts = Alerts + 1, Changed = now, Activity = incident.End };
        return what switch
        {
            AlertEvent.Escalated => next with { Severities = [.. Severities, incident.Severity] },
            AlertEvent.Ended => next with { Phase = NotificationPhase.Closed },
            _ => next with
            {
                Phase = NotificationPhase.Open,
                Severities = [incident.Severity],
                Labels = LabelsOf(incident),
            },
        };
    }

    /// <summary>The latest alert, with the incident as it is now.</summary>
    public Alert AlertOf(AlertEvent what, Incident incident) => new()
    {
        Id = $"{Incident}.{Alerts}",
        Event = what,
        Time = Changed,
        Severity = Severities[^1],
        Summary = incident.Summary,
        Incident = Alert.RecordOf(incident),
        Labels = Labels,
        Severities = Severities,
    };

    private static Dictionary<string, string> LabelsOf(Incident incident)
    {
        (string Name, string? Value)[] labels =
        [
            ("incident", incident.Id),
            ("kind", WireName.Of(incident.Kind)),
            ("partition", incident.Partition),
            ("source", incident.Source?.ToString()),
            ("target", incident.Target?.ToString()),
        ];
        return labels.Where(label => label.Value is not null).ToDictionary(label => label.Name, label => label.Value!);
    }
}
