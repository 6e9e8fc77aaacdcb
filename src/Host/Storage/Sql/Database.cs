using System.Data.Common;
using System.Net.Sockets;
using Anomaly.Host.Storage.Health;
using Anomaly.Host.Terminal;
using Dapper;

namespace Anomaly.Host.Storage.Sql;

/// <summary>
/// SQLite or PostgreSQL, for Dapper and SQL that both accept. Times are BIGINT milliseconds, and a column
/// first_seen fills a member FirstSeen. Dapper's "IN @list" does not work on PostgreSQL.
/// </summary>
internal sealed class Database(IDatabaseEngine engine, StoreHealth health)
{
    /// <summary>Longer than the pause between the attempts to write what waits.</summary>
    private static readonly TimeSpan Calm = TimeSpan.FromSeconds(2);

    static Database() => DefaultTypeMap.MatchNamesWithUnderscores = true;

    public IDatabaseEngine Engine => engine;

    private string Title => $"The database {engine.Place}";

    /// <summary>Creates or upgrades the tables. It must have ended before any other use.</summary>
    /// <exception cref="CommandException">The database is out of reach, or of a newer version.</exception>
    public async Task MigrateAsync(CancellationToken cancellation)
    {
        try
        {
            await using var connection = await engine.OpenAsync(cancellation);
            await Migrator.MigrateAsync(engine, connection);
        }
        catch (Exception failure) when (IsOfTheDatabase(failure))
        {
            throw new CommandException(
                ExitStatus.Failed, $"cannot open the database {engine.Place}: {engine.Explain(failure)}");
        }
    }

    /// <exception cref="StoreUnavailableException">The database has failed, which has been reported.</exception>
    public async Task<T> RunAsync<T>(Func<DbConnection, Task<T>> work, CancellationToken cancellation)
    {
        try
        {
            // SQLite's calls block even where they are named Async, and the caller must stay free to give up.
            return await Task.Run(WorkAsync, cancellation).WaitAsync(cancellation);
        }
        catch (Exception failure) when (IsOfTheDatabase(failure))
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

    /// <summary>Only a write shows that the database is well: a full disk still answers questions.</summary>
    public async Task ProbeAsync(CancellationToken cancellation)
    {
        await RunAsync(connection => connection.ExecuteAsync("UPDATE probe SET writes = writes + 1"), cancellation);
        health.Worked(Title, Calm);
    }

    private static bool IsOfTheDatabase(Exception failure) =>
        failure is DbException or IOException or SocketException or TimeoutException;
}
