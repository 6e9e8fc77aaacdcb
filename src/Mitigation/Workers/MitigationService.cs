using System.Diagnostics.Metrics;
using Anomaly.Core;
using Anomaly.Mitigation.Bans;
using Anomaly.Mitigation.Persistence;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Anomaly.Mitigation.Workers;

/// <summary>Runs the ban manager, the ban outputs and their persistence. Bans survive a restart.</summary>
internal sealed partial class MitigationService(
    BanManager banManager,
    BanPersistenceWorker persistence,
    IEnumerable<IBanOutput> outputs,
    IBanPolicySource policies,
    IMeterFactory meters,
    TimeProvider time,
    ILogger<MitigationService> log) : BackgroundService, IIncidentListener
{
    private const int MaxEarlyIncidents = 10_000;

    private static readonly TimeSpan DatabaseTimeout = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);

    private readonly Lock _gate = new();

    /// <summary>Incidents wait here until the stored bans are loaded, or they would be acted on twice.</summary>
    private Dictionary<string, Incident>? _early = [];

    public void OnIncident(Incident incident)
    {
        lock (_gate)
        {
            if (_early is null)
            {
                banManager.Process(incident);
            }
            else if (incident.Kind.IsFlood() && _early.Count < MaxEarlyIncidents)
            {
                _early[incident.Id] = incident;
            }
        }
    }

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        meters.Create("Anomaly").CreateObservableGauge(
            "anomaly.mitigation.bans", () => banManager.Active.Count, description: "Active bans.");
        banManager.ApplyPolicy(policies.Current);
        policies.Changed += banManager.ApplyPolicy;
        persistence.Loaded += Restore;
        await CatchUpAsync();
        lock (_gate)
        {
            _early?.Values.ToList().ForEach(banManager.Process);
            _early = null;
        }

        banManager.LiftExpired();
        await base.StartAsync(cancellationToken);
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await CatchUpAsync();
        persistence.Loaded -= Restore;
        policies.Changed -= banManager.ApplyPolicy;
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        Task[] workers =
        [
            LiftOnTimeAsync(stoppingToken),
            Task.Run(() => persistence.RunAsync(stoppingToken), CancellationToken.None),
            .. outputs.Select(output => Task.Run(() => output.RunAsync(stoppingToken), CancellationToken.None)),
        ];

        // A failed worker must be noticed now, not when the others end.
        await foreach (var ended in Task.WhenEach(workers))
        {
            await ended;
        }
    }

    private async Task LiftOnTimeAsync(CancellationToken stopping)
    {
        using var timer = new PeriodicTimer(Tick, time);
        await using var whenStopped = stopping.Register(timer.Dispose);
        while (await timer.WaitForNextTickAsync(CancellationToken.None))
        {
            banManager.LiftExpired();
        }
    }

    private async Task CatchUpAsync()
    {
        using var timeout = new CancellationTokenSource(DatabaseTimeout, time);
        await persistence.CatchUpAsync(timeout.Token);
    }

    /// <summary>
    /// Restores the manager first, or the outputs would withdraw the bans that it has not loaded yet.
    /// </summary>
    private void Restore(StoredBanState stored)
    {
        banManager.Restore(stored);
        foreach (var output in outputs)
        {
            output.Restore(stored);
        }

        if (stored.Damaged > 0)
        {
            LogDamage(stored.Damaged);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Count} rows of the table ban_state are damaged; look for leftover routes")]
    private partial void LogDamage(int count);
}
