using Anomaly.Core;
using Anomaly.Storage.Sql;
using Microsoft.Extensions.Hosting;

namespace Anomaly.Storage.Loss;

/// <summary>Compares the SQLite database with the folder's inventory at the start, and keeps that current.</summary>
internal sealed class DatabaseLossMonitor(
    Database database,
    DataFolder folder,
    InventoryQueries queries,
    InventoryFiles files,
    LossReports reports,
    TimeProvider time) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private DatabaseIdentity? _identity;
    private string? _savedChangeToken;

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        reports.Load();
        await UpdateAsync(cancellationToken);
        await base.StartAsync(cancellationToken);
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        if (_identity is not null)
        {
            await UpdateAsync(cancellationToken);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval, time);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            reports.CheckFile();
            await UpdateAsync(stoppingToken);
        }
    }

    private async Task UpdateAsync(CancellationToken cancellation)
    {
        try
        {
            _identity ??= await CompareAsync(cancellation);

            // The old inventory is the evidence of a loss, and must stay until the report is on disk.
            reports.SaveNew();
            var changeToken = await queries.ChangeTokenAsync(cancellation);
            if (changeToken != _savedChangeToken)
            {
                // The database comes first, so that a crash never leaves it looking like an older copy.
                _identity = _identity.Next();
                await queries.SaveAsync(_identity, cancellation);
                files.Save(await queries.InventoryAsync(_identity, cancellation));
                _savedChangeToken = changeToken;
            }
        }
        catch (StoreUnavailableException)
        {
            // The failure has been reported, and the next tick tries again.
        }
    }

    /// <returns>The identity to go on with.</returns>
    private async Task<DatabaseIdentity> CompareAsync(CancellationToken cancellation)
    {
        var last = files.ReadInventory();
        var found = await queries.IdentityAsync(cancellation);
        var isRecreated = database.IsNew && (folder.WasUsedBefore || last is not null);
        if (DatabaseLoss.CauseOf(last, found, isRecreated) is not { } cause)
        {
            return found ?? DatabaseIdentity.New();
        }

        var present = await queries.InventoryAsync(DatabaseIdentity.New(), cancellation);
        reports.Add(new DatabaseLoss(present.Time, cause)
        {
            Held = last,
            LostBans = [.. last?.Bans.Except(present.Bans) ?? []],
        });
        return present.Identity;
    }
}
