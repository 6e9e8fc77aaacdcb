using Anomaly.Actors.Live;
using Anomaly.Actors.Nodes;
using Anomaly.Core;
using Anomaly.Host.Service;
using Anomaly.Host.Storage;
using Anomaly.Host.Storage.Incidents;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Detecting;

/// <summary>Wakes the partitions that have a past, keeps their time, and at the end hands everything over.</summary>
internal sealed class DetectionService(
    LiveDetection detection,
    INode node,
    PartitionHome home,
    ModelKeeper keeper,
    HistoryPreload history,
    IIncidentStore incidents,
    LiveSettings settings,
    IHostApplicationLifetime lifetime,
    TimeProvider time,
    ILogger<DetectionService> log) : BackgroundService
{
    private const int TicksBetweenWakings = 10;

    private static readonly TimeSpan TickEvery = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan WhileLoading = TimeSpan.FromMilliseconds(10);

    private string[] _learned = [];

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        _learned = await LearnedPartitionsAsync(cancellationToken);
        incidents.VerdictGiven += (incident, verdict) =>
            detection.Teach(incident.Partition, home.LessonOf(incident, verdict));
        settings.Changed += changed =>
        {
            home.Follow(DetectingSettings.DetectionOf(changed));
            detection.Follow(home.Detection);
        };
        if (node is LoneNode)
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
        using var timer = new PeriodicTimer(TickEvery, time);
        for (var ticks = 0L; await timer.WaitForNextTickAsync(stoppingToken); ticks++)
        {
            detection.Tick();
            if (ticks % TicksBetweenWakings == 0 && node.IsMember)
            {
                WakePartitions();
            }
        }
    }

    /// <summary>Again and again: one whose node has crashed must end its incidents even if no flows come.</summary>
    private void WakePartitions()
    {
        var active = incidents.Remembered().Where(incident => incident.State == IncidentState.Active);
        foreach (var partition in _learned.Union(active.Select(incident => incident.Partition)))
        {
            detection.Wake(partition);
        }
    }

    /// <summary>So that a service that says it is ready has its models.</summary>
    private async Task LoadNowAsync()
    {
        WakePartitions();
        while (!_learned.All(home.WarmUpBinsLeft.ContainsKey))
        {
            await Task.Delay(WhileLoading, time, lifetime.ApplicationStopping);
        }
    }

    private async Task<string[]> LearnedPartitionsAsync(CancellationToken cancellation)
    {
        string[] stored;
        try
        {
            stored = await keeper.PartitionsAsync(cancellation);
        }
        catch (StoreUnavailableException)
        {
            return [];
        }

        if (settings.Current.Get(DetectingSettings.History).Count == 0 || await IsAnyUsableAsync(stored))
        {
            return stored;
        }

        var learned = history.Run(home.Detection, cancellation);
        foreach (var (name, snapshot) in learned)
        {
            keeper.Save(name, snapshot);
        }

        await keeper.WriteSoon();
        return [.. learned.Keys];
    }

    private async Task<bool> IsAnyUsableAsync(string[] partitions)
    {
        foreach (var partition in partitions)
        {
            if (await keeper.LoadAsync(partition, home.Detection) is not null)
            {
                return true;
            }
        }

        return false;
    }
}
