using Anomaly.Alerting.Persistence;
using Anomaly.Alerting.Silences;
using Anomaly.Core;
using Microsoft.Extensions.Hosting;

namespace Anomaly.Alerting.Workers;

/// <summary>Saves the write buffer to the database, reloads the silences from it, and prunes old rows.</summary>
internal sealed class AlertPersistenceService(
    AlertWriteBuffer writeBuffer, IAlertStore store, SilenceManager silences, TimeProvider clock)
    : BackgroundService
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ReadInterval = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan PruneInterval = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan SaveTimeout = TimeSpan.FromSeconds(3);

    private readonly SemaphoreSlim _saving = new(1);

    /// <returns>False if the write buffer could not be saved within 3 s. It is retried later.</returns>
    public async Task<bool> TrySaveAsync()
    {
        try
        {
            await SaveAsync().WaitAsync(SaveTimeout, clock);
            return true;
        }
        catch (Exception failure) when (failure is StoreUnavailableException or TimeoutException)
        {
            return false;
        }
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await TrySaveAsync();
    }

    public override void Dispose()
    {
        _saving.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var (read, pruned) = (DateTimeOffset.MinValue, DateTimeOffset.MinValue);
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                await SaveAsync().WaitAsync(stoppingToken);
                var now = clock.GetUtcNow();
                if ((now - read).Duration() >= ReadInterval)
                {
                    // A silence may have been created on another node.
                    silences.Merge(await store.SilencesAsync(now - NotificationState.Retention, stoppingToken));
                    read = now;
                }

                if ((now - pruned).Duration() >= PruneInterval)
                {
                    await store.PruneAsync(now, stoppingToken);
                    await store.PruneNotificationsAsync(now - NotificationState.Retention, stoppingToken);
                    pruned = now;
                }

                await writeBuffer.Written.WaitAsync(ReadInterval, clock, stoppingToken);
            }
            catch (StoreUnavailableException)
            {
                await Task.Delay(Pause, clock, stoppingToken);
            }
        }
    }

    /// <summary>Saves run one at a time and are never cancelled, so an old row cannot overwrite a newer one.</summary>
    private async Task SaveAsync()
    {
        await _saving.WaitAsync();
        try
        {
            if (writeBuffer.Unsaved() is { Count: > 0 } rows)
            {
                await store.SaveAsync(rows, CancellationToken.None);
                writeBuffer.MarkSaved(rows);
            }
        }
        finally
        {
            _saving.Release();
        }
    }
}
