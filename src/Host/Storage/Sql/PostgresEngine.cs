using System.Data.Common;
using Dapper;
using Npgsql;

namespace Anomaly.Host.Storage.Sql;

internal sealed class PostgresEngine(PostgresAddress address) : IDatabaseEngine
{
    /// <summary>"anomaly" in ASCII.</summary>
    private const long LockKey = 0x61_6E_6F_6D_61_6C_79;

    private const int LongestWaitSeconds = 600;

    private readonly NpgsqlDataSource _source =
        new NpgsqlDataSourceBuilder(address.ConnectionString) { Name = "anomaly" }.Build();

    public string Kind => "postgresql";

    public string Place => address.ToString();

    public async Task<DbConnection> OpenAsync(CancellationToken cancellation) =>
        await _source.OpenConnectionAsync(cancellation);

    public async Task<DbTransaction> BeginAloneAsync(DbConnection connection)
    {
        var transaction = await connection.BeginTransactionAsync();
        await connection.ExecuteAsync($"SELECT pg_advisory_xact_lock({LockKey})", commandTimeout: LongestWaitSeconds);
        return transaction;
    }

    /// <summary>The sizes of its tables still count the rows that were deleted.</summary>
    public Task<long?> UsedBytesAsync(DbConnection connection) => Task.FromResult<long?>(null);

    /// <summary>The server's autovacuum sees to it that the room is used again.</summary>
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
