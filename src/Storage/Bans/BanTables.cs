using Anomaly.Core;
using Anomaly.Mitigation.Persistence;
using Anomaly.Storage.Sql;
using Dapper;

namespace Anomaly.Storage.Bans;

/// <summary>The SQL for bans and their audit trail.</summary>
internal sealed class BanTables(Database database, IRetentionLimits retention) : IBanStore
{
    private const string PutState = """
        INSERT INTO ban_state (kind, id, body) VALUES (@Kind, @Id, @Body)
        ON CONFLICT (kind, id) DO UPDATE SET body = excluded.body
        """;

    private const string RemoveState = "DELETE FROM ban_state WHERE kind = @Kind AND id = @Id";

    private const string AddEntry = """
        INSERT INTO ban_audit (id, at, prefix, body) VALUES (@Id, @At, @Prefix, @Body) ON CONFLICT (id) DO NOTHING
        """;

    public Task<StoredBanState> LoadAsync(CancellationToken cancellation) => database.RunAsync(
        async connection =>
            new StoredBanState(await connection.QueryAsync<(string, string)>("SELECT kind, body FROM ban_state")),
        cancellation);

    public Task SaveAsync(BanChanges changes, CancellationToken cancellation) => database.WriteAsync(
        async connection =>
        {
            foreach (var ((kind, id), state) in changes.States)
            {
                var row = new { Kind = kind, Id = id, Body = state is null ? "" : BanJson.Write(state) };
                await connection.ExecuteAsync(state is null ? RemoveState : PutState, row);
            }

            var entries = changes.Entries.Select(entry => new
            {
                entry.Id,
                At = entry.Time.ToUnixTimeMilliseconds(),
                Prefix = entry.Prefix.ToString(),
                Body = BanJson.Write(entry),
            });
            await connection.ExecuteAsync(AddEntry, entries);
        },
        cancellation);

    public async Task<IReadOnlyList<AuditEntry>> AuditAsync(
        Prefix? prefix, long before, int limit, CancellationToken cancellation)
    {
        var filter = prefix is null ? "" : "AND prefix = @Prefix";
        var bodies = await database.RunAsync(
            connection => connection.QueryAsync<string>(
                $"SELECT body FROM ban_audit WHERE id < @Before {filter} ORDER BY id DESC LIMIT @Limit",
                new { Before = before, Prefix = prefix?.ToString(), Limit = limit }),
            cancellation);
        return [.. bodies.Select(BanJson.Read<AuditEntry>).OfType<AuditEntry>()];
    }

    public Task PruneAsync(DateTimeOffset now, CancellationToken cancellation) => database.RunAsync(
        connection => connection.ExecuteAsync(
            "DELETE FROM ban_audit WHERE at < @At", new { At = (now - retention.MaxAge).ToUnixTimeMilliseconds() }),
        cancellation);
}
