using System.Threading.Channels;
using Anomaly.Alerting.Channels;
using Anomaly.Alerting.Deliveries;
using Anomaly.Core;

namespace Anomaly.Alerting.Notifications;

/// <summary>Queues incidents without blocking, even before the notification states have been loaded.</summary>
internal sealed class IncidentInbox(IReadOnlyList<IAlertChannel> channels, AlertMetrics metrics) : IIncidentListener
{
    private readonly Channel<Incident> _queue = Channel.CreateBounded<Incident>(NotificationCache.Capacity);

    public ChannelReader<Incident> Reader => _queue.Reader;

    public void OnIncident(Incident incident)
    {
        if (channels.Count == 0)
        {
            // Nothing is recorded as sent, so a channel that is added later gets the active incidents.
            return;
        }

        // The profile is the largest part of an incident, and no alert contains it.
        if (!_queue.Writer.TryWrite(incident with { Profile = null }))
        {
            metrics.NotSent("overflow");
        }
    }
}
