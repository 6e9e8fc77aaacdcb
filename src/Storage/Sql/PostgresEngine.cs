using System.Data.Common;
using Dapper;
using Npgsql;

namespace Anomaly.Storage.Sql;

internal sealed class PostgresEngine(PostgresAddress address) : IDatabaseEngine
{
    /// <summary>"anomaly" in ASCII.</summary>
    private const long LockKey = 0x61_6E_6F_6D_61_6C_79;

    private const int MaxWaitSeconds = 600;

    private const string NoHost = "no host is both reachable and of the kind that target_session_attrs asks for";

    private readonly NpgsqlDataSource _source = SourceOf(address);

    public string Kind => "postgresql";

    public string Location => address.ToString();

    public async Task<DbConnection> OpenAsync(CancellationToken cancellation) =>
        _source is NpgsqlMultiHostDataSource hosts
            ? await hosts.OpenConnectionAsync(address.Target, cancellation)
            : await _source.OpenConnectionAsync(cancellation);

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
        PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction } =>
            "the server is read-only; name the primary in the URL, with target_session_attrs=read-write",
        PostgresException refusal => refusal.MessageText,
        { InnerException: AggregateException ofHosts } =>
            $"{NoHost}: {string.Join("; ", ofHosts.InnerExceptions.Select(Explain).Distinct())}",
        NpgsqlException when failure.Message.StartsWith("No suitable host", StringComparison.Ordinal) => NoHost,
        { InnerException: { } cause } => $"{failure.Message} ({cause.Message})",
        _ => failure.Message,
    };

    public void Dispose() => _source.Dispose();

    /// <summary>Only a multi-host source checks the kind of server, so a single host may need one too.</summary>
    private static NpgsqlDataSource SourceOf(PostgresAddress address)
    {
        var builder = new NpgsqlDataSourceBuilder(address.ConnectionString) { Name = "anomaly" };
        var hasChoice = address.Hosts.Count > 1 || address.Target != TargetSessionAttributes.Any;
        return hasChoice ? builder.BuildMultiHost() : builder.Build();
    }
}
