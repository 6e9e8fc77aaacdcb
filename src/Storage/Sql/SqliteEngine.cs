using System.Data.Common;
using Dapper;
using Microsoft.Data.Sqlite;

namespace Anomaly.Storage.Sql;

internal sealed class SqliteEngine(DataFolder folder) : IDatabaseEngine
{
    private const int InputOutputError = 10;
    private const int Corrupt = 11;
    private const int Full = 13;
    private const int NotADatabase = 26;

    private const string ConnectionSettings =
        "PRAGMA busy_timeout = 5000; PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 4194304";

    private readonly string _connectionString = new SqliteConnectionStringBuilder
    {
        DataSource = folder.PathOf("anomaly.db"),
        DefaultTimeout = 5,
        ForeignKeys = true,
    }.ConnectionString;

    public string Kind => "sqlite";

    public string Location => folder.PathOf("anomaly.db");

    public async Task<DbConnection> OpenAsync(CancellationToken cancellation)
    {
        var connection = new SqliteConnection(_connectionString);
        try
        {
            await connection.OpenAsync(cancellation);
            await connection.ExecuteAsync(ConnectionSettings);
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    public async Task<DbTransaction> BeginExclusiveAsync(DbConnection connection)
    {
        // Both settings are stored in the file. They must be set before the first table, outside a transaction.
        if (await connection.ExecuteScalarAsync<string>("PRAGMA journal_mode") != "wal")
        {
            await connection.ExecuteAsync("PRAGMA auto_vacuum = INCREMENTAL; PRAGMA journal_mode = WAL");
        }

        return await connection.BeginTransactionAsync();
    }

    public Task<long?> UsedBytesAsync(DbConnection connection) => connection.ExecuteScalarAsync<long?>(
        """
        SELECT (page_count - freelist_count) * page_size
        FROM pragma_page_count, pragma_freelist_count, pragma_page_size
        """);

    public async Task<bool> ShrinkAsync(DbConnection connection)
    {
        var before = await connection.ExecuteScalarAsync<long>("PRAGMA freelist_count");
        await connection.ExecuteAsync("PRAGMA incremental_vacuum(1024)");
        var after = await connection.ExecuteScalarAsync<long>("PRAGMA freelist_count");
        if (after > 0 && after < before)
        {
            return true;
        }

        // The file shrinks only when the write-ahead log is checkpointed.
        await connection.ExecuteAsync("PRAGMA wal_checkpoint(PASSIVE)");
        return false;
    }

    public string Explain(Exception failure) => (failure as SqliteException)?.SqliteErrorCode switch
    {
        Full => "the disk is full; free some space, or lower --retention-size",
        InputOutputError => "the disk is full or faulty",
        Corrupt or NotADatabase => "the file is damaged; restore a backup, or move it away to start a new database",
        _ => failure.Message,
    };

    public void Dispose()
    {
        using var connection = new SqliteConnection(_connectionString);
        SqliteConnection.ClearPool(connection);
    }
}
