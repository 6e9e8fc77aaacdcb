using Anomaly.Actors.Clustering;
using Anomaly.Core;
using Anomaly.Host.Service;
using Anomaly.Host.Storage.Incidents;
using Anomaly.Host.Terminal;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Clustering;

/// <summary>
/// Runs the <see cref="Duties"/> while this node leads. They take up from the database what the last leader left, as
/// after a restart.
/// </summary>
internal sealed class Leadership(
    IServiceProvider services,
    RecentIncidents recent,
    ServiceFailure failure,
    TimeProvider time,
    ILogger<Leadership> log)
    : BackgroundService, ILeader, IIncidentListener, IStatusSource
{
    private static readonly TimeSpan BetweenAttempts = TimeSpan.FromSeconds(2);

    private readonly Lock _gate = new();
    private readonly TaskCompletionSource _elected = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Stack<IHostedService> _running = new();
    private IIncidentListener[] _listeners = [];
    private Task? _resigning;
    private string? _obstacle;

    /// <summary>Whether the duties run.</summary>
    public bool IsInOffice { get; private set; }

    public void Lead() => _elected.TrySetResult();

    public Task ResignAsync()
    {
        lock (_gate)
        {
            return _resigning ??= Task.Run(StopDutiesAsync);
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

    public IEnumerable<string> Problems() => _obstacle is { } obstacle
        ? [$"This node is the new leader, and cannot alert or mitigate yet: {obstacle}."]
        : Sources().SelectMany(source => source.Problems());

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await _elected.Task.WaitAsync(stoppingToken);
        foreach (var worker in services.GetKeyedServices<IHostedService>(Duties.Key))
        {
            await StartAsync(worker, stoppingToken);
            _running.Push(worker);
            _ = worker is BackgroundService watched ? failure.WatchAsync(watched) : null;
        }

        lock (_gate)
        {
            _listeners = [.. services.GetKeyedServices<IIncidentListener>(Duties.Key)];
            IsInOffice = true;
            foreach (var stored in recent.Lately())
            {
                OnIncident(stored.Incident);
            }
        }

        log.LogInformation("This node leads: it alerts and mitigates for the cluster");
    }

    private IEnumerable<IStatusSource> Sources() =>
        IsInOffice ? services.GetKeyedServices<IStatusSource>(Duties.Key) : [];

    /// <summary>Without the database it cannot know what was told, and would tell everything again.</summary>
    private async Task StartAsync(IHostedService worker, CancellationToken stopping)
    {
        while (true)
        {
            try
            {
                await worker.StartAsync(CancellationToken.None);
                _obstacle = null;
                return;
            }
            catch (CommandException away)
            {
                _obstacle = away.Message;
                await Task.Delay(BetweenAttempts, time, stopping);
            }
        }
    }

    private async Task StopDutiesAsync()
    {
        await base.StopAsync(CancellationToken.None);
        lock (_gate)
        {
            (_listeners, IsInOffice) = ([], false);
        }

        while (_running.TryPop(out var worker))
        {
            await worker.StopAsync(CancellationToken.None);
        }
    }
}
