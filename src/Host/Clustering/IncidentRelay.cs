using Anomaly.Actors.Nodes;
using Anomaly.Host.Storage;
using Anomaly.Host.Storage.Incidents;
using Anomaly.Host.Storage.Routes;
using Microsoft.Extensions.Hosting;

namespace Anomaly.Host.Clustering;

/// <summary>
/// Lets every node know every incident and verdict: at once by a message, and if that is lost, from the database.
/// </summary>
internal sealed class IncidentRelay(
    INode node,
    RecentIncidents recent,
    IncidentAnnouncer announcer,
    IncidentStore store,
    IncidentTable table,
    IncidentEvents events,
    TimeProvider time) : BackgroundService
{
    private static readonly TimeSpan BetweenReads = TimeSpan.FromSeconds(5);

    /// <summary>For a write that was slow, and for the difference between two nodes' clocks.</summary>
    private static readonly TimeSpan Overlap = TimeSpan.FromSeconds(15);

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        announcer.OwnTold += own => node.TellOthers(new IncidentNews(own.Incident, own.FirstStart, own.Changed));
        store.VerdictGiven += (incident, _) => node.TellOthers(new VerdictNews(incident.Id));
        node.Switchboard.Hear<IncidentNews>(news =>
            recent.Hear(new StoredIncident(news.Incident, news.FirstStart, news.Changed)));
        node.Switchboard.Hear<VerdictNews>(news => _ = HearVerdictAsync(news.Incident));
        return base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(BetweenReads, time);
        var read = time.GetUtcNow();
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                var now = time.GetUtcNow();
                (await table.ChangedAsync(read - Overlap, stoppingToken)).ForEach(recent.Hear);
                read = now;
            }
            catch (StoreUnavailableException)
            {
                // The next read goes back as far.
            }
        }
    }

    private async Task HearVerdictAsync(string id)
    {
        try
        {
            if (await table.FindAsync(id, CancellationToken.None) is { Verdict: { } verdict } stored)
            {
                recent.Note(id, verdict);
                events.OnVerdict(VerdictView.Of(stored)!);
            }
        }
        catch (StoreUnavailableException)
        {
            // Only this node's open streams miss it.
        }
    }
}
