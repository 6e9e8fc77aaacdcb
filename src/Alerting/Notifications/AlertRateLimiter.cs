using Anomaly.Core;

namespace Anomaly.Alerting.Notifications;

/// <summary>
/// Limits the opening alerts per minute. Each severity is counted separately, so that scans cannot block a flood's
/// alert.
/// </summary>
internal sealed class AlertRateLimiter(int limit)
{
    private static readonly TimeSpan Window = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan StormAlertInterval = TimeSpan.FromMinutes(10);

    private readonly Dictionary<Severity, Queue<DateTimeOffset>> _passed =
        Enum.GetValues<Severity>().ToDictionary(severity => severity, _ => new Queue<DateTimeOffset>());

    private DateTimeOffset _lastAlert = DateTimeOffset.MinValue;
    private Severity? _highestSuppressed;

    public bool TryPass(Severity severity, DateTimeOffset now)
    {
        var passed = _passed[severity];

        // Use the absolute value, or setting the clock back would block alerts until it has caught up.
        while (passed.TryPeek(out var time) && (now - time).Duration() >= Window)
        {
            passed.Dequeue();
        }

        if (passed.Count >= limit)
        {
            _highestSuppressed = _highestSuppressed > severity ? _highestSuppressed : severity;
            return false;
        }

        passed.Enqueue(now);
        return true;
    }

    /// <summary>One storm alert in place of the blocked incidents, at most every 10 minutes.</summary>
    public Alert? AlertIfDue(DateTimeOffset now)
    {
        if (_highestSuppressed is not { } severity || now - _lastAlert < StormAlertInterval)
        {
            return null;
        }

        (_lastAlert, _highestSuppressed) = (now, null);
        return new Alert
        {
            Id = $"storm-{now.ToUnixTimeSeconds()}",
            Event = AlertEvent.Storm,
            Time = now,
            Severity = severity,
            Summary = $"More than {limit} {WireName.Of(severity)} incidents opened within a minute. "
                + "Alerts for the others follow if they are still active; /api/v1/incidents lists them all.",
        };
    }
}
