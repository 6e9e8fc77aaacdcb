using System.Data.Common;
using Dapper;

namespace Anomaly.Storage.Sql;

/// <summary>Applies the scripts in Migrations/ that a database lacks, in order and in one transaction.</summary>
internal static class SchemaMigrator
{
    private const string Folder = "Migrations/";
    private const int MaxScriptSeconds = 600;

    public static IReadOnlyList<string> Names { get; } =
    [
        .. typeof(SchemaMigrator).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
            .Select(name => name[Folder.Length..])
            .Order(StringComparer.Ordinal),
    ];

    /// <returns>True if the database was empty.</returns>
    /// <exception cref="StorageException">A newer version of the program has changed the database.</exception>
    public static async Task<bool> MigrateAsync(IDatabaseEngine engine, DbConnection connection)
    {
        await using var transaction = await engine.BeginExclusiveAsync(connection);
        await connection.ExecuteAsync("CREATE TABLE IF NOT EXISTS migrations (name TEXT PRIMARY KEY)");
        var applied = (await connection.QueryAsync<string>("SELECT name FROM migrations")).ToList();
        if (applied.Except(Names).FirstOrDefault() is { } unknown)
        {
            throw new StorageException(
                $"the database {engine.Location} was written by a newer version of anomaly (migration {unknown}); "
                + "run that version, or restore a backup from before the upgrade");
        }

        foreach (var name in Names.Except(applied))
        {
            await connection.ExecuteAsync(ScriptOf(name), commandTimeout: MaxScriptSeconds);
            await connection.ExecuteAsync("INSERT INTO migrations (name) VALUES (@name)", new { name });
        }

        await transaction.CommitAsync();
        return applied.Count == 0;
    }

    private static string ScriptOf(string name)
    {
        using var script = new StreamReader(typeof(SchemaMigrator).Assembly.GetManifestResourceStream(Folder + name)!);
        return script.ReadToEnd();
    }
}
