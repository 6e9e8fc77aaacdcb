using Anomaly.Core;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Anomaly.Storage.Incidents;

/// <summary>
/// Notifies the listeners of each incident change after it is stored. It waits at most 400 ms for the write, so that a
/// slow database does not delay alerts.
/// </summary>
internal sealed class IncidentPublisher(
    RecentIncidents recent,
    IncidentWriter writer,
    IncidentTable table,
    IEnumerable<IIncidentListener> listeners,
    IHostApplicationLifetime lifetime,
    TimeProvider time,
    ILogger<IncidentPublisher> log) : BackgroundService
{
    /// <summary>Raised for the incidents that this process has detected.</summary>
    public event Action<StoredIncident>? OwnPublished;

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        try
        {
            var since = time.GetUtcNow() - RecentIncidents.Recent;
            (await table.LatestAsync(partition: null, since, cancellationToken)).ForEach(recent.Receive);
            await table.WarmUpAsync(cancellationToken);
        }
        catch (StoreUnavailableException failure)
        {
            throw new StorageException(failure.Message);
        }

        await base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // By then every listener has subscribed.
        await lifetime.WhenStartedAsync(stoppingToken);
        Task? overdue = null;
        while (true)
        {
            await recent.WaitForChangesAsync(stoppingToken);
            var changes = recent.TakeUnpublished();
            var written = writer.WriteSoon();

            // Do not wait while an earlier write still hangs, or the delays would add up.
            if (overdue is not { IsCompleted: false })
            {
                await writer.WaitBrieflyAsync(written, stoppingToken);
                overdue = written;
            }

            changes.ForEach(Publish);
        }
    }

    private void Publish(IncidentChange changes)
    {
        if (changes.IsOwn)
        {
            OwnPublished?.Invoke(changes.Stored);
        }

        var incident = changes.Stored.Incident;
        foreach (var listener in listeners)
        {
            try
            {
                listener.OnIncident(incident);
            }
            catch (Exception failure)
            {
                // The other listeners must still be notified.
                log.LogError(failure, "{Listener} failed on incident {Id}.", listener.GetType().Name, incident.Id);
            }
        }
    }
}
