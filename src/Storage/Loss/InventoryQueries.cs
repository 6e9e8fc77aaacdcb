using System.Text;
using Anomaly.Mitigation.Bans;
using Anomaly.Mitigation.Persistence;
using Anomaly.Storage.Sql;
using Dapper;

namespace Anomaly.Storage.Loss;

/// <summary>The SQL for the identity and the inventory of a SQLite database.</summary>
internal sealed class InventoryQueries(Database database, TimeProvider time)
{
    /// <summary>A row in the table blobs needs no migration, so release 0.1.0 can still open the database.</summary>
    private const string IdentityRow = "identity";

    private const string PutIdentity = """
        INSERT INTO blobs (name, content) VALUES (@Name, @Content)
        ON CONFLICT (name) DO UPDATE SET content = excluded.content
        """;

    /// <summary>Cheap to read, and changes with each new ban, lift, incident, verdict or silence.</summary>
    public Task<string?> ChangeTokenAsync(CancellationToken cancellation) => database.RunAsync(
        connection => connection.ExecuteScalarAsync<string>(
            """
            SELECT json_array(
              (SELECT MAX(id) FROM ban_audit),
              (SELECT COUNT(*) FROM ban_state),
              (SELECT MAX(rowid) FROM incidents),
              (SELECT MAX(verdict_time) FROM incidents WHERE verdict_time IS NOT NULL),
              (SELECT TOTAL(ends) FROM alert_silences))
            """),
        cancellation);

    public async Task<DatabaseIdentity?> IdentityAsync(CancellationToken cancellation)
    {
        var content = await database.RunAsync(
            connection => connection.ExecuteScalarAsync<byte[]>(
                "SELECT content FROM blobs WHERE name = @Name", new { Name = IdentityRow }),
            cancellation);
        return content is null ? null : VersionedJson.Read<DatabaseIdentity>(Encoding.UTF8.GetString(content));
    }

    public Task SaveAsync(DatabaseIdentity identity, CancellationToken cancellation)
    {
        var row = new { Name = IdentityRow, Content = Encoding.UTF8.GetBytes(VersionedJson.Write(identity)) };
        return database.WriteAsync(connection => connection.ExecuteAsync(PutIdentity, row), cancellation);
    }

    public Task<DatabaseInventory> InventoryAsync(DatabaseIdentity identity, CancellationToken cancellation) =>
        database.RunAsync(
            async connection =>
            {
                var bans = new StoredBanState(await connection.QueryAsync<(string, string)>(
                    "SELECT kind, body FROM ban_state WHERE kind = @Kind", new { Kind = nameof(Ban) }));
                return new DatabaseInventory
                {
                    Identity = identity,
                    Time = time.GetUtcNow(),
                    Incidents = await connection.ExecuteScalarAsync<long>("SELECT COUNT(*) FROM incidents"),
                    Silences = await connection.ExecuteScalarAsync<long>("SELECT COUNT(*) FROM alert_silences"),
                    Bans = [.. bans.All<Ban>().Select(ban => ban.Prefix).Distinct()],
                };
            },
            cancellation);
}
