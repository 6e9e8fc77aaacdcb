using Anomaly.Host.Service;
using Anomaly.Host.Terminal;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Storage.Incidents;

/// <summary>Tells the listeners of each change once it is stored, or once waiting would delay the alarm.</summary>
internal sealed class IncidentAnnouncer(
    RecentIncidents recent,
    IncidentWriter writer,
    IncidentTable table,
    IEnumerable<IIncidentListener> listeners,
    IHostApplicationLifetime lifetime,
    TimeProvider time,
    ILogger<IncidentAnnouncer> log) : BackgroundService
{
    /// <summary>For the incidents that this process has found.</summary>
    public event Action<StoredIncident>? OwnTold;

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        try
        {
            var since = time.GetUtcNow() - RecentIncidents.Recent;
            (await table.LatestAsync(partition: null, since, cancellationToken)).ForEach(recent.Hear);
            await table.RehearseAsync(cancellationToken);
        }
        catch (StoreUnavailableException failure)
        {
            throw new CommandException(ExitStatus.Failed, failure.Message);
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
            await recent.WaitForNewsAsync(stoppingToken);
            var news = recent.TakeUntold();
            var written = writer.WriteSoon();

            // Behind a write that hangs, the waits would add up.
            if (overdue is not { IsCompleted: false })
            {
                await writer.WaitBrieflyAsync(written, stoppingToken);
                overdue = written;
            }

            news.ForEach(Tell);
        }
    }

    private void Tell(News news)
    {
        if (news.IsOwn)
        {
            OwnTold?.Invoke(news.Stored);
        }

        var incident = news.Stored.Incident;
        foreach (var listener in listeners)
        {
            try
            {
                listener.OnIncident(incident);
            }
            catch (Exception failure)
            {
                // The other listeners must still hear of it.
                log.LogError(failure, "{Listener} failed on incident {Id}.", listener.GetType().Name, incident.Id);
            }
        }
    }
}
