using Anomaly.Actors.Clustering;
using Anomaly.Alerting;
using Anomaly.Core;
using Anomaly.Host.Service;
using Anomaly.Storage.Incidents;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Clustering;

/// <summary>
/// Runs the <see cref="LeaderTasks"/> while this node is the leader. They load the previous leader's state from the
/// database, as they do after a restart.
/// </summary>
internal sealed class LeaderTaskRunner(
    IServiceProvider services,
    RecentIncidents recent,
    WorkerFailureMonitor failure,
    TimeProvider time,
    ILogger<LeaderTaskRunner> log)
    : BackgroundService, ILeader, IIncidentListener, IStatusSource
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(2);

    private readonly Lock _gate = new();
    private readonly TaskCompletionSource _elected = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Stack<IHostedService> _running = new();
    private IIncidentListener[] _listeners = [];
    private Task? _resigning;
    private string? _problem;

    /// <summary>Whether the leader tasks are running.</summary>
    public bool IsActiveLeader { get; private set; }

    public void Lead() => _elected.TrySetResult();

    public Task ResignAsync()
    {
        lock (_gate)
        {
            return _resigning ??= Task.Run(StopLeaderTasksAsync);
        }
    }

    public override Task StopAsync(CancellationToken cancellationToken) => ResignAsync().WaitAsync(cancellationToken);

    public void OnIncident(Incident incident)
    {
        lock (_gate)
        {
            Array.ForEach(_listeners, listener => listener.OnIncident(incident));
        }
    }

    public IEnumerable<(string Key, object? Value)> Status() => Sources().SelectMany(source => source.Status());

    public IEnumerable<string> Problems() => _problem is { } problem
        ? [$"This node is the new leader, and cannot alert or mitigate yet: {problem}."]
        : Sources().SelectMany(source => source.Problems());

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await _elected.Task.WaitAsync(stoppingToken);
        foreach (var worker in services.GetKeyedServices<IHostedService>(LeaderTasks.Key))
        {
            await StartAsync(worker, stoppingToken);
            _running.Push(worker);
            _ = worker is BackgroundService watched ? failure.WatchAsync(watched) : null;
        }

        lock (_gate)
        {
            _listeners = [.. services.GetKeyedServices<IIncidentListener>(LeaderTasks.Key)];
            IsActiveLeader = true;
            foreach (var stored in recent.ActiveOrRecent())
            {
                OnIncident(stored.Incident);
            }
        }

        log.LogInformation("This node is the leader: it alerts and mitigates for the cluster");
    }

    private IEnumerable<IStatusSource> Sources() =>
        IsActiveLeader ? services.GetKeyedServices<IStatusSource>(LeaderTasks.Key) : [];

    /// <summary>
    /// Retries until the database is available. Without it, alerting cannot know which alerts were sent, and would send
    /// them all again.
    /// </summary>
    private async Task StartAsync(IHostedService worker, CancellationToken stopping)
    {
        while (true)
        {
            try
            {
                await worker.StartAsync(CancellationToken.None);
                _problem = null;
                return;
            }
            catch (AlertingException unavailable)
            {
                _problem = unavailable.Message;
                await Task.Delay(RetryInterval, time, stopping);
            }
        }
    }

    private async Task StopLeaderTasksAsync()
    {
        await base.StopAsync(CancellationToken.None);
        lock (_gate)
        {
            (_listeners, IsActiveLeader) = ([], false);
        }

        while (_running.TryPop(out var worker))
        {
            await worker.StopAsync(CancellationToken.None);
        }
    }
}
