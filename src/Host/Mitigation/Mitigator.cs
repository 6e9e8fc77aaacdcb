using System.Diagnostics.Metrics;
using Anomaly.Core;
using Anomaly.Host.Mitigation.Bans;
using Anomaly.Host.Mitigation.Records;
using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Mitigation;

/// <summary>Runs the book, its outlets and its ledger. Bans outlast a stop, and the next start takes them up.</summary>
internal sealed partial class Mitigator(
    BanBook book,
    Bookkeeper bookkeeper,
    IEnumerable<IBanOutlet> outlets,
    LiveSettings settings,
    IMeterFactory meters,
    TimeProvider time,
    ILogger<Mitigator> log) : BackgroundService, IIncidentListener
{
    private const int MostEarlyIncidents = 10_000;

    private static readonly TimeSpan PatienceWithDatabase = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);

    private readonly Lock _gate = new();

    /// <summary>What is heard before the ledger is read would be acted on twice, so it waits here.</summary>
    private Dictionary<string, Incident>? _early = [];

    public void OnIncident(Incident incident)
    {
        lock (_gate)
        {
            if (_early is null)
            {
                book.Hear(incident);
            }
            else if (incident.Kind.IsFlood() && _early.Count < MostEarlyIncidents)
            {
                _early[incident.Id] = incident;
            }
        }
    }

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        meters.Create("Anomaly").CreateObservableGauge(
            "anomaly.mitigation.bans", () => book.Active.Count, description: "Bans that stand now.");
        Reload(settings.Current);
        settings.Changed += Reload;
        bookkeeper.Loaded += Restore;
        await CatchUpAsync();
        lock (_gate)
        {
            _early?.Values.ToList().ForEach(book.Hear);
            _early = null;
        }

        book.LiftExpired();
        await base.StartAsync(cancellationToken);
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await CatchUpAsync();
        bookkeeper.Loaded -= Restore;
        settings.Changed -= Reload;
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        Task[] workers =
        [
            LiftOnTimeAsync(stoppingToken),
            Task.Run(() => bookkeeper.RunAsync(stoppingToken), CancellationToken.None),
            .. outlets.Select(outlet => Task.Run(() => outlet.RunAsync(stoppingToken), CancellationToken.None)),
        ];

        // A worker that breaks must be noticed now, not when the others end.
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
            book.LiftExpired();
        }
    }

    private async Task CatchUpAsync()
    {
        using var patience = new CancellationTokenSource(PatienceWithDatabase, time);
        await bookkeeper.CatchUpAsync(patience.Token);
    }

    private void Reload(SettingValues values) => book.Follow(book.Policy.Reloaded(values));

    /// <summary>The book comes first, or the outlets would undo the bans that it does not know yet.</summary>
    private void Restore(LedgerPages stored)
    {
        book.Restore(stored);
        foreach (var outlet in outlets)
        {
            outlet.Restore(stored);
        }

        if (stored.Damaged > 0)
        {
            LogDamage(stored.Damaged);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Count} rows of the table ban_state are damaged; look for leftover routes")]
    private partial void LogDamage(int count);
}
