using Anomaly.Alerting.Deliveries;
using Anomaly.Alerting.Notifications;
using Anomaly.Alerting.Silences;
using Anomaly.Core;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Anomaly.Alerting.Workers;

/// <summary>Runs the dispatcher and the delivery workers. At each start it restores their stored state.</summary>
internal sealed class AlertingService(
    IncidentInbox inbox,
    AlertDispatcher dispatcher,
    AlertOutbox outbox,
    SilenceManager silences,
    IAlertStore store,
    TimeProvider clock,
    ILogger<AlertingService> log) : BackgroundService
{
    private static readonly TimeSpan ReviewInterval = TimeSpan.FromSeconds(1);

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        try
        {
            var since = clock.GetUtcNow() - NotificationState.Retention;
            silences.Merge(await store.SilencesAsync(since, cancellationToken));
            dispatcher.Restore(await store.NotificationsAsync(since, cancellationToken));
            var pending = await store.PendingAsync(cancellationToken);
            outbox.Restore(pending, await store.LastPlaceAsync(cancellationToken));
        }
        catch (StoreUnavailableException away)
        {
            throw new AlertingException($"cannot read which alerts were sent: {away.Message}");
        }

        var names = outbox.Workers.Select(worker => worker.Name).DefaultIfEmpty("nobody: no channel is configured");
        log.LogInformation("Alerts go to {Channels}", string.Join(", ", names));
        await base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        Task[] loops =
        [
            ListenAsync(stoppingToken),
            ReviewAsync(stoppingToken),
            .. outbox.Workers.Select(worker => Task.Run(() => worker.RunAsync(dispatcher.Firing, stoppingToken))),
        ];

        // A loop ends early only if it fails. Report that at once, without waiting for the other loops.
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
                dispatcher.Process(incident);
            }
        }
        catch (OperationCanceledException)
        {
            while (inbox.Reader.TryRead(out var last))
            {
                dispatcher.Process(last);
            }
        }
    }

    private async Task ReviewAsync(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(ReviewInterval, clock);
        await using var whenStopped = stop.Register(timer.Dispose);
        while (await timer.WaitForNextTickAsync(CancellationToken.None))
        {
            dispatcher.Review();
        }
    }
}
