using Anomaly.Core;
using Anomaly.Storage.Sql;
using Microsoft.Extensions.Hosting;

namespace Anomaly.Storage.Health;

/// <summary>Opens the database before any worker starts, and probes it to detect outages and recovery.</summary>
internal sealed class DatabaseMonitor(Database database, StoreHealth health, TimeProvider time)
    : BackgroundService, IHostedLifecycleService
{
    private static readonly TimeSpan HealthyProbeInterval = TimeSpan.FromSeconds(10);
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
            if (health.Problems.Count == 0 && time.GetElapsedTime(probed) < HealthyProbeInterval)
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
                // The probe has already reported the failure.
            }
        }
    }
}
