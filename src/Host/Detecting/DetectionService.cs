using Anomaly.Actors;
using Anomaly.Actors.Live;
using Anomaly.Actors.Nodes;
using Anomaly.Core;
using Anomaly.Host.Service;
using Anomaly.Storage.Incidents;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Detecting;

/// <summary>
/// Runs live detection: wakes the partitions that have saved models or active incidents, drives the detection timer,
/// and hands off the open bins at shutdown.
/// </summary>
internal sealed class DetectionService(
    LiveDetection detection,
    IServiceNode node,
    LiveOptions options,
    PartitionStoreAdapter partitionHost,
    ModelSnapshotStore modelStore,
    HistoryPreload history,
    IIncidentStore incidents,
    LiveSettings settings,
    IHostApplicationLifetime lifetime,
    TimeProvider time,
    ILogger<DetectionService> log) : BackgroundService
{
    private const int TicksPerWakeUp = 10;

    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LoadingPollInterval = TimeSpan.FromMilliseconds(10);

    private string[] _learned = [];

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        _learned = await LearnedPartitionsAsync(cancellationToken);

        // The index may list partitions from before a change of --partition-by, which have no flows now.
        _learned = options.IsPartitioned && _learned.Length > 0
            ? [.. _learned.Take(MemoryBudget.MostPartitions).Union([LiveOptions.AllHosts])]
            : [.. _learned.Intersect([Pipeline.WholeInput])];
        incidents.VerdictGiven += (incident, verdict) =>
            detection.Teach(options.OwnerOf(incident), partitionHost.TrainingExampleOf(incident, verdict));
        settings.Changed += changed =>
        {
            partitionHost.ApplySettings(LiveDetectionSettings.ForService(changed));
            detection.Follow(partitionHost.Detection);
        };
        if (node is StandaloneNode)
        {
            await LoadNowAsync();
        }

        await base.StartAsync(cancellationToken);
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        var before = detection.Uncollected;
        await detection.FinishAsync().WaitAsync(cancellationToken);
        if (detection.Uncollected - before is > 0 and var lost)
        {
            log.LogWarning("{Count} records of the open bins could not be handed over, and are lost", lost);
        }

        await node.LeaveAsync().WaitAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TickInterval, time);
        for (var ticks = 0L; await timer.WaitForNextTickAsync(stoppingToken); ticks++)
        {
            detection.Tick();
            if (ticks % TicksPerWakeUp == 0 && node.IsMember)
            {
                WakePartitions();
            }
        }
    }

    /// <summary>
    /// Runs every second: a partition whose node crashed must end its incidents even if no flows arrive.
    /// </summary>
    private void WakePartitions()
    {
        var active = incidents.RecentInMemory().Where(incident => incident.State == IncidentState.Active);
        foreach (var partition in _learned.Union(active.Select(options.OwnerOf)))
        {
            detection.Wake(partition);
        }
    }

    /// <summary>Waits for the saved models, so that the service reports ready only after they are loaded.</summary>
    private async Task LoadNowAsync()
    {
        WakePartitions();
        while (!_learned.All(partitionHost.WarmUpBinsLeft.ContainsKey))
        {
            await Task.Delay(LoadingPollInterval, time, lifetime.ApplicationStopping);
        }
    }

    private async Task<string[]> LearnedPartitionsAsync(CancellationToken cancellation)
    {
        string[] stored;
        try
        {
            stored = await modelStore.PartitionsAsync(cancellation);
        }
        catch (StoreUnavailableException)
        {
            return [];
        }

        if (settings.Current.Get(LiveDetectionSettings.History).Count == 0 || await IsAnyUsableAsync(stored))
        {
            return stored;
        }

        var learned = history.Run(partitionHost.Detection, cancellation);
        foreach (var (name, snapshot) in learned)
        {
            modelStore.Save(name, snapshot);
        }

        await modelStore.WriteSoon();
        return [.. learned.Keys];
    }

    private async Task<bool> IsAnyUsableAsync(string[] partitions)
    {
        foreach (var partition in partitions)
        {
            if (await modelStore.LoadAsync(partition, partitionHost.Detection) is not null)
            {
                return true;
            }
        }

        return false;
    }
}
