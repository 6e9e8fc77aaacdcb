using Anomaly.Host.Storage.Sql;
using Microsoft.Extensions.Hosting;

namespace Anomaly.Host.Storage.Health;

/// <summary>Opens the database before any worker starts, and notices when it goes away and when it returns.</summary>
internal sealed class StoreWatch(Database database, StoreHealth health, TimeProvider time)
    : BackgroundService, IHostedLifecycleService
{
    private static readonly TimeSpan PauseWhileWell = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(1);

    public Task StartingAsync(CancellationToken cancellationToken) => database.MigrateAsync(cancellationToken);

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Tick, time);
        var probed = time.GetTimestamp();
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            if (health.Problems.Count == 0 && time.GetElapsedTime(probed) < PauseWhileWell)
            {
                continue;
            }

            try
            {
                probed = time.GetTimestamp();
                await database.ProbeAsync(stoppingToken);
            }
            catch (StoreUnavailableException)
            {
                // To have it reported was the purpose.
            }
        }
    }
}
