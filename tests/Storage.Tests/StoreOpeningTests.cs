using Anomaly.Storage.Sql;
using Npgsql;

namespace Anomaly.Storage.Tests;

[Collection(nameof(SharedDatabase))]
public sealed class StoreOpeningTests(SharedDatabase.Servers servers)
{
    [PostgresFact]
    public async Task Nodes_that_start_at_once_migrate_once()
    {
        var url = await servers.Postgres.NewDatabaseAsync();
        var nodes = Enumerable.Range(0, 5).Select(_ => new StoreFixture { PostgresUrl = url }).ToList();

        await Task.WhenAll(nodes.Select(node => Task.Run(node.StartAsync)));

        Assert.Equal(SchemaMigrator.Names.Count, await nodes[0].SqlAsync("SELECT COUNT(*) FROM migrations"));
        await nodes[0].StoreAsync(TestFindings.Flood("a"));
        Assert.Equal(["a"], await nodes[4].IdsAsync());
        await Task.WhenAll(nodes.Select(node => node.DisposeAsync().AsTask()));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task An_older_store_is_upgraded_and_keeps_its_incidents(Engine engine)
    {
        await using var store = await servers.StartAsync<StoreFixture>(engine);
        await store.StoreAsync(TestFindings.Flood("a"));
        await store.SqlAsync("DROP TABLE bins; DROP TABLE talkers; DROP TABLE partitions");
        await store.SqlAsync("DELETE FROM migrations WHERE name = '0003-series'");

        await store.StartAsync();

        Assert.Equal(0, await store.SqlAsync("SELECT COUNT(*) FROM bins"));
        Assert.Equal(["a"], await store.IdsAsync());
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_newer_store_is_refused(Engine engine)
    {
        await using var store = await servers.StartAsync<StoreFixture>(engine);
        await store.SqlAsync("INSERT INTO migrations (name) VALUES ('9999-future')");

        Assert.Contains("a newer version of anomaly (migration 9999-future)", await RefusalOf(store));
    }

    [Fact]
    public async Task A_folder_serves_one_service_at_a_time()
    {
        await using var first = await servers.StartAsync<StoreFixture>(Engine.Sqlite);
        await using var second = new StoreFixture { DataFolder = first.DataFolder };

        Assert.Contains("another anomaly process is using this folder", await RefusalOf(second));
        await first.StopAsync();
        await second.StartAsync();
    }

    [Theory]
    [InlineData("data", "name a writable folder with --data")]
    [InlineData("data/anomaly.db", "the file is damaged; restore a backup")]
    public async Task Something_else_in_the_place_of_the_store_is_refused(string file, string advice)
    {
        using var scratch = new ScratchFolder();
        scratch.Write(file, new string('x', 5000));
        await using var store = new StoreFixture { DataFolder = scratch.PathOf("data") };

        Assert.Contains(advice, await RefusalOf(store));
    }

    [PostgresFact]
    public async Task A_wrong_password_is_reported_without_showing_it()
    {
        await using var store = await servers.NewAsync<StoreFixture>(Engine.Postgres);
        store.PostgresUrl = store.PostgresUrl!.Replace("s3cret", "wr0ng");

        var refusal = await RefusalOf(store);

        Assert.Contains("password authentication failed", refusal);
        Assert.DoesNotContain("wr0ng", refusal);
    }

    [Fact]
    public void A_url_is_read_as_psql_reads_it()
    {
        var address = PostgresAddress.Parse("postgresql://a%40b:p%3Bq:r@[::1]:6432/flows?sslmode=verify-full");

        var read = new NpgsqlConnectionStringBuilder(address.ConnectionString);
        Assert.Equal(
            ("a@b", "p;q:r", "::1", 6432, "flows", SslMode.VerifyFull),
            (read.Username, read.Password, read.Host, read.Port, read.Database, read.SslMode));
        Assert.Equal("/run/postgresql:5432/x", PostgresAddress.Parse("postgres:///x?host=/run/postgresql").ToString());
    }

    [Theory]
    [InlineData("mysql://me:secret@db/x", "expected postgres://")]
    [InlineData("postgres://me:secret@db:port/x", "expected postgres://")]
    [InlineData("postgres://me:12/secret@db/x", "percent-encoded")]
    [InlineData("postgres://db/x?secret", "options can be host, port")]
    [InlineData("postgres://db/x?sslmode=secret", "option sslmode")]
    [InlineData("postgres://db/x?port=secret", "option port")]
    public void A_faulty_url_is_explained_and_not_quoted(string url, string explanation)
    {
        var message = Assert.Throws<FormatException>(() => PostgresAddress.Parse(url)).Message;

        Assert.Contains(explanation, message);
        Assert.DoesNotContain("secret", message);
    }

    private static async Task<string> RefusalOf(StoreFixture store) =>
        (await Assert.ThrowsAsync<StorageException>(store.StartAsync)).Message;
}
