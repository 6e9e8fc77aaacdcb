using System.Formats.Tar;
using System.IO.Compression;
using System.Text.Json;
using Anomaly.EndToEnd.Tests.Service;
using Anomaly.Storage.Sql;
using Npgsql;

namespace Anomaly.EndToEnd.Tests.StoredPostgres;

/// <summary>Opens the PostgreSQL databases that <c>make-database-dump</c> has had each version write.</summary>
public sealed class StoredPostgresTests
{
    private static readonly string Folder = Repository.PathOf("tests/EndToEnd.Tests/StoredPostgres/data");

    public static TheoryData<string> Archives { get; } =
        [.. Directory.GetFiles(Folder, "*.tar.gz").Select(path => Path.GetFileName(path))];

    [PostgresTheory]
    [MemberData(nameof(Archives))]
    public async Task An_earlier_version_s_database_gives_the_answers_that_it_gave_then(string archive)
    {
        using var unpacked = new ScratchFolder();
        await using var packed = new GZipStream(File.OpenRead($"{Folder}/{archive}"), CompressionMode.Decompress);
        await TarFile.ExtractToDirectoryAsync(packed, unpacked.Root, overwriteFiles: false);
        await using var postgres = new PostgresServer();
        var url = await postgres.NewDatabaseAsync();
        await RunSqlAsync(url, await File.ReadAllTextAsync(unpacked.PathOf("dump.sql")));

        // With the longest retention, which keeps a database whole for ten years.
        await using var service = await new RunningService(
            "--store", url, "--clock", "exporter", "--retention", "3660d", "--networks", "100.64.0.0/16",
            "--notify-script", Installed.Find("true")!).StartAsync();
        await service.UntilAsync("the models", async () =>
            (await service.StatusAsync("partitions")).GetArrayLength() > 0);

        var answers = JsonElement.Parse(await File.ReadAllTextAsync(unpacked.PathOf("answers.json")));
        foreach (var answer in answers.EnumerateObject())
        {
            AssertHolds(answer.Value, await service.GetAsync($"/api/v1/{answer.Name}"), answer.Name);
        }

        Assert.Equal(0, (await service.GetAsync("/api/v1/methods")).Count("warm_up_bins_left"));
        Assert.Equal(0, await service.StopAsync());
        Assert.DoesNotMatch("warning:|error:", service.Log);
        Assert.Equal(0L, await RunSqlAsync(url, "SELECT COUNT(*) FROM blobs WHERE name LIKE '%.damaged'"));
    }

    private static async Task<object?> RunSqlAsync(string url, string sql)
    {
        await using var source = NpgsqlDataSource.Create(PostgresAddress.Parse(url).ConnectionString);
        await using var command = source.CreateCommand(sql);
        return await command.ExecuteScalarAsync();
    }

    /// <summary>An object may have gained keys; nothing else may differ.</summary>
    private static void AssertHolds(JsonElement then, JsonElement now, string path)
    {
        switch (then.ValueKind)
        {
            case JsonValueKind.Object:
                foreach (var key in then.EnumerateObject())
                {
                    Assert.True(now.TryGetProperty(key.Name, out var value), $"{path}.{key.Name} is gone");
                    AssertHolds(key.Value, value, $"{path}.{key.Name}");
                }

                break;
            case JsonValueKind.Array:
                Assert.Equal((path, then.GetArrayLength()), (path, now.GetArrayLength()));
                foreach (var (index, item) in then.EnumerateArray().Index())
                {
                    AssertHolds(item, now[index], $"{path}[{index}]");
                }

                break;
            default:
                Assert.True(JsonElement.DeepEquals(then, now), $"{path} was {then}, and is {now}");
                break;
        }
    }

    private sealed class PostgresTheoryAttribute : TheoryAttribute
    {
        public PostgresTheoryAttribute() => Skip = PostgresServer.SkipReason;
    }
}
