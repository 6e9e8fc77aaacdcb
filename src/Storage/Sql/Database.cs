using System.Data.Common;
using System.Net.Sockets;
using Anomaly.Core;
using Dapper;

namespace Anomaly.Storage.Sql;

/// <summary>
/// Runs Dapper queries on SQLite or PostgreSQL, in SQL that both accept. Times are BIGINT milliseconds, and a column
/// first_seen maps to a member FirstSeen. Dapper's "IN @list" does not work on PostgreSQL.
/// </summary>
internal sealed class Database(IDatabaseEngine engine, StoreHealth health)
{
    /// <summary>Longer than the pause between two attempts to write a backlog.</summary>
    private static readonly TimeSpan RecoveryDelay = TimeSpan.FromSeconds(2);

    static Database() => DefaultTypeMap.MatchNamesWithUnderscores = true;

    public IDatabaseEngine Engine => engine;

    /// <summary>Whether this run found the database empty, and created its tables.</summary>
    public bool IsNew { get; private set; }

    private string Title => $"The database {engine.Location}";

    /// <summary>Creates or upgrades the tables. It must complete before any other use.</summary>
    /// <exception cref="StorageException">The database is unreachable, or of a newer version.</exception>
    public async Task MigrateAsync(CancellationToken cancellation)
    {
        try
        {
            await using var connection = await engine.OpenAsync(cancellation);
            IsNew = await SchemaMigrator.MigrateAsync(engine, connection);
        }
        catch (Exception failure) when (IsDatabaseFailure(failure))
        {
            throw new StorageException(
                $"cannot open the database {engine.Location}: {engine.Explain(failure)}");
        }
    }

    /// <exception cref="StoreUnavailableException">The database has failed, which has been reported.</exception>
    public async Task<T> RunAsync<T>(Func<DbConnection, Task<T>> work, CancellationToken cancellation)
    {
        try
        {
            // SQLite's calls block even if they are named Async, and the caller must be able to cancel.
            return await Task.Run(WorkAsync, cancellation).WaitAsync(cancellation);
        }
        catch (Exception failure) when (IsDatabaseFailure(failure))
        {
            throw health.Failed(Title, engine.Explain(failure), failure);
        }

        async Task<T> WorkAsync()
        {
            await using var connection = await engine.OpenAsync(cancellation);
            return await work(connection);
        }
    }

    /// <summary>Runs the work as one transaction.</summary>
    /// <exception cref="StoreUnavailableException">The database has failed, which has been reported.</exception>
    public Task WriteAsync(Func<DbConnection, Task> work, CancellationToken cancellation) => RunAsync(
        async connection =>
        {
            await using var transaction = await connection.BeginTransactionAsync(cancellation);
            await work(connection);
            await transaction.CommitAsync(cancellation);
            return true;
        },
        cancellation);

    /// <summary>Checks the database with a write, because reads still succeed on a full disk.</summary>
    public async Task ProbeAsync(CancellationToken cancellation)
    {
        await RunAsync(connection => connection.ExecuteAsync("UPDATE probe SET writes = writes + 1"), cancellation);
        health.Succeeded(Title, RecoveryDelay);
    }

    private static bool IsDatabaseFailure(Exception failure) =>
        failure is DbException or IOException or SocketException or TimeoutException;
}
