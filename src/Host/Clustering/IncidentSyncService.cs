using Anomaly.Actors.Nodes;
using Anomaly.Core;
using Anomaly.Host.Storage.Routes;
using Anomaly.Storage.Incidents;
using Microsoft.Extensions.Hosting;

namespace Anomaly.Host.Clustering;

/// <summary>
/// Shares incidents and verdicts with all nodes. A message delivers each change immediately, and a database poll every
/// 5 s recovers lost messages.
/// </summary>
internal sealed class IncidentSyncService(
    IServiceNode node,
    RecentIncidents recent,
    IncidentPublisher announcer,
    IncidentStore store,
    IncidentTable table,
    IncidentEventBroadcaster events,
    TimeProvider time) : BackgroundService
{
    private static readonly TimeSpan ReadInterval = TimeSpan.FromSeconds(5);

    /// <summary>Each poll overlaps the previous one, to allow for slow writes and clock skew between nodes.</summary>
    private static readonly TimeSpan Overlap = TimeSpan.FromSeconds(15);

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        announcer.OwnPublished += own => node.TellOthers(new IncidentNews(own.Incident, own.FirstStart, own.Changed));
        store.VerdictGiven += (incident, _) => node.TellOthers(new VerdictNews(incident.Id));
        node.Router.Subscribe<IncidentNews>(news =>
            recent.Receive(new StoredIncident(news.Incident, news.FirstStart, news.Changed)));
        node.Router.Subscribe<VerdictNews>(news => _ = ReceiveVerdictAsync(news.Incident));
        return base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(ReadInterval, time);
        var read = time.GetUtcNow();
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                var now = time.GetUtcNow();
                (await table.ChangedAsync(read - Overlap, stoppingToken)).ForEach(recent.Receive);
                read = now;
            }
            catch (StoreUnavailableException)
            {
                // The next poll starts from the same time, so nothing is missed.
            }
        }
    }

    private async Task ReceiveVerdictAsync(string id)
    {
        try
        {
            if (await table.FindAsync(id, CancellationToken.None) is { Verdict: { } verdict } stored)
            {
                recent.SetVerdict(id, verdict);
                events.OnVerdict(VerdictView.Of(stored)!);
            }
        }
        catch (StoreUnavailableException)
        {
            // Only this node's open event streams miss the verdict.
        }
    }
}
