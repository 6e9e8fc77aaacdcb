using Anomaly.Host.Alerting.Deciding;
using Anomaly.Host.Alerting.Delivering;
using Anomaly.Host.Alerting.Keeping;
using Anomaly.Host.Alerting.Silencing;
using Anomaly.Host.Storage;
using Anomaly.Host.Terminal;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Alerting;

/// <summary>Decides and delivers. Each start goes on from what the tables say.</summary>
internal sealed class AlertWorker(
    IncidentInbox inbox,
    AlertDesk desk,
    Outbox outbox,
    SilenceBook silences,
    AlertTables tables,
    TimeProvider clock,
    ILogger<AlertWorker> log) : BackgroundService
{
    private static readonly TimeSpan BetweenReviews = TimeSpan.FromSeconds(1);

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        try
        {
            var since = clock.GetUtcNow() - NoticeBook.Memory;
            silences.Merge(await tables.SilencesAsync(since, cancellationToken));
            desk.Restore(await tables.NoticesAsync(since, cancellationToken));
            var pending = await tables.PendingAsync(cancellationToken);
            outbox.Restore(pending, await tables.LastPlaceAsync(cancellationToken));
        }
        catch (StoreUnavailableException away)
        {
            throw new CommandException(ExitStatus.Failed, $"cannot read which alerts were sent: {away.Message}");
        }

        var names = outbox.Couriers.Select(courier => courier.Name).DefaultIfEmpty("nobody: no channel is configured");
        log.LogInformation("Alerts go to {Channels}", string.Join(", ", names));
        await base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        Task[] loops =
        [
            ListenAsync(stoppingToken),
            ReviewAsync(stoppingToken),
            .. outbox.Couriers.Select(courier => Task.Run(() => courier.RunAsync(desk.Firing, stoppingToken))),
        ];

        // A loop ends before the stop only by a fault, which must not wait for the others to be seen.
        await foreach (var loop in Task.WhenEach(loops))
        {
            await loop;
        }
    }

    private async Task ListenAsync(CancellationToken stop)
    {
        try
        {
            await foreach (var incident in inbox.Reader.ReadAllAsync(stop))
            {
                desk.Hear(incident);
            }
        }
        catch (OperationCanceledException)
        {
            while (inbox.Reader.TryRead(out var last))
            {
                desk.Hear(last);
            }
        }
    }

    private async Task ReviewAsync(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(BetweenReviews, clock);
        await using var whenStopped = stop.Register(timer.Dispose);
        while (await timer.WaitForNextTickAsync(CancellationToken.None))
        {
            desk.Review();
        }
    }
}
