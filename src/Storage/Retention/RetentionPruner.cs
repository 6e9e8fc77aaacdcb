using Anomaly.Core;
using Anomaly.Storage.Sql;
using Dapper;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Anomaly.Storage.Retention;

/// <summary>Keeps incidents, series and talkers within the age and the size that the settings allow.</summary>
internal sealed class RetentionPruner(
    Database database, IRetentionLimits retention, TimeProvider time, ILogger<RetentionPruner> log)
    : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromMinutes(5);

    /// <summary>SQLite's lock has no queue, so an incident can be written only during a pause.</summary>
    private static readonly TimeSpan PauseBetweenBatches = TimeSpan.FromMilliseconds(25);

    private bool _hasLoggedSize;

    /// <summary>As of the latest pruning; null before the first.</summary>
    public long? UsedBytes { get; private set; }

    public async Task PruneAsync(CancellationToken cancellation)
    {
        var oldest = (time.GetUtcNow() - retention.MaxAge).ToUnixTimeMilliseconds();
        foreach (var table in PrunedTable.All)
        {
            while (await database.RunAsync(db => table.DeleteSomeBeforeAsync(db, oldest), cancellation) > 0)
            {
                await Task.Delay(PauseBetweenBatches, time, cancellation);
            }
        }

        await MakeRoomAsync(retention.MaxBytes, cancellation);
        const string ForgetPartitions =
            "DELETE FROM partitions WHERE NOT EXISTS (SELECT 1 FROM bins WHERE partition_name = name)";
        await database.RunAsync(connection => connection.ExecuteAsync(ForgetPartitions), cancellation);
        while (await database.RunAsync(database.Engine.ShrinkAsync, cancellation))
        {
            await Task.Delay(PauseBetweenBatches, time, cancellation);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval, time);
        do
        {
            try
            {
                await PruneAsync(stoppingToken);
            }
            catch (StoreUnavailableException)
            {
                // Already logged. The next round deletes what this one missed.
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    /// <summary>Deletes from the largest table first, so that no kind of data displaces the others.</summary>
    private async Task MakeRoomAsync(long limit, CancellationToken cancellation)
    {
        var sizes = new Dictionary<PrunedTable, long>();
        foreach (var table in PrunedTable.All)
        {
            sizes[table] = await database.RunAsync(table.SizeAsync, cancellation);
        }

        var candidates = PrunedTable.All.ToList();
        while (true)
        {
            var used = await database.RunAsync(database.Engine.UsedBytesAsync, cancellation) ?? sizes.Values.Sum();
            if (used <= limit || candidates.MaxBy(table => sizes[table]) is not { } largest)
            {
                UsedBytes = used;
                return;
            }

            LogSizeOnce();
            var wanted = Math.Clamp(sizes[largest] / 4, 1, used - limit);
            var freed = await database.RunAsync(db => largest.MakeSomeRoomAsync(db, wanted), cancellation);
            sizes[largest] -= freed;
            candidates.RemoveAll(table => table == largest && freed == 0);
            await Task.Delay(PauseBetweenBatches, time, cancellation);
        }
    }

    private void LogSizeOnce()
    {
        if (!_hasLoggedSize)
        {
            _hasLoggedSize = true;
            log.LogWarning("The store has reached --retention-size, so the oldest data is deleted early.");
        }
    }
}
