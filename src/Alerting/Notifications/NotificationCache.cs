using Anomaly.Core;

namespace Anomaly.Alerting.Notifications;

/// <summary>
/// A notification state with its incident. The incident is null if it has ended, or has had no update since the service
/// started.
/// </summary>
internal sealed record NotificationEntry(NotificationState Notification, Incident? Active, DateTimeOffset LastSeen);

/// <summary>The notification states that are still needed. The caller must hold a lock.</summary>
internal sealed class NotificationCache
{
    public const int Capacity = 20_000;

    private readonly Dictionary<string, NotificationEntry> _entries = [];

    public IEnumerable<NotificationEntry> All => _entries.Values;

    public NotificationState? Find(string incident) => _entries.GetValueOrDefault(incident)?.Notification;

    /// <summary>When the cache is full, it accepts only critical incidents, up to twice the capacity.</summary>
    public bool HasRoomFor(Incident incident) =>
        _entries.Count < (incident.Severity == Severity.Critical ? 2 * Capacity : Capacity);

    public void Put(NotificationState notification, Incident? incident, DateTimeOffset lastSeen) =>
        _entries[notification.Incident] = new NotificationEntry(
            notification, notification.Phase == NotificationPhase.Closed ? null : incident, lastSeen);

    public void Clear() => _entries.Clear();

    /// <returns>The removed states whose incidents were never reported as ended.</returns>
    public List<NotificationState> RemoveExpired(DateTimeOffset now)
    {
        var old = All.Where(entry => now - entry.LastSeen > NotificationState.Retention).ToList();
        if (_entries.Count >= Capacity)
        {
            var closed = All.Where(entry => entry.Notification.Phase == NotificationPhase.Closed);
            old.AddRange(closed.OrderBy(entry => entry.LastSeen).Take(Capacity / 10));
        }

        old.ForEach(entry => _entries.Remove(entry.Notification.Incident));
        return
        [
            .. old.Select(entry => entry.Notification)
                .Where(notification => notification.Phase != NotificationPhase.Closed),
        ];
    }
}
