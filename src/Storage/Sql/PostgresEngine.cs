using System.Data.Common;
using Dapper;
using Npgsql;

namespace Anomaly.Storage.Sql;

internal sealed class PostgresEngine(PostgresAddress address) : IDatabaseEngine
{
    /// <summary>"anomaly" in ASCII.</summary>
    private const long LockKey = 0x61_6E_6F_6D_61_6C_79;

    private const int MaxWaitSeconds = 600;

    private readonly NpgsqlDataSource _source =
        new NpgsqlDataSourceBuilder(address.ConnectionString) { Name = "anomaly" }.Build();

    public string Kind => "postgresql";

    public string Location => address.ToString();

    public async Task<DbConnection> OpenAsync(CancellationToken cancellation) =>
        await _source.OpenConnectionAsync(cancellation);

    public async Task<DbTransaction> BeginExclusiveAsync(DbConnection connection)
    {
        var transaction = await connection.BeginTransactionAsync();
        await connection.ExecuteAsync($"SELECT pg_advisory_xact_lock({LockKey})", commandTimeout: MaxWaitSeconds);
        return transaction;
    }

    /// <summary>Null, because PostgreSQL's table sizes still include deleted rows.</summary>
    public Task<long?> UsedBytesAsync(DbConnection connection) => Task.FromResult<long?>(null);

    /// <summary>Does nothing, because the server's autovacuum makes the space reusable.</summary>
    public Task<bool> ShrinkAsync(DbConnection connection) => Task.FromResult(false);

    public string Explain(Exception failure) => failure switch
    {
        PostgresException { SqlState: PostgresErrorCodes.DiskFull } => "the server's disk is full",
        PostgresException refusal => refusal.MessageText,
        { InnerException: { } cause } => $"{failure.Message} ({cause.Message})",
        _ => failure.Message,
    };

    public void Dispose() => _source.Dispose();
}
