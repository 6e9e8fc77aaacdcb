using System.Net.Http.Json;
using Anomaly.Core;
using Anomaly.Host.Storage;
using Anomaly.Host.Storage.Retention;
using Anomaly.Host.Storage.Sql;

namespace Anomaly.Host.Tests.Storage;

[Collection(nameof(Databases))]
public sealed class RetentionTests(Databases.Servers servers)
{
    [Theory, OnSqlite, OnPostgres]
    public async Task What_is_too_old_goes_unless_it_has_a_verdict(Engine engine)
    {
        await using var store = await servers.StartAsync(engine, ("retention", "1d"));
        await store.StoreAsync(Made.Flood("old").Ended(), Made.Flood("judged", 1).Ended());
        await store.StoreAsync(Enumerable.Range(0, 600).Select(minute => Made.Bin(minute)));
        await store.StoreAsync([Made.Bin(0, partition: "gone")]);
        await store.Http.PutAsJsonAsync("/incidents/judged/verdict", new { verdict = "expected" });
        store.Clock.Now = Made.Noon.AddDays(1).AddMinutes(590);
        await store.StoreAsync(Made.Flood("new", 2).Ended());

        await store.Get<Pruner>().PruneAsync(default);

        Assert.Equal(["new", "judged"], await store.IdsAsync());
        Assert.Equal(10, await store.SqlAsync("SELECT COUNT(*) FROM bins"));
        Assert.Equal(10, await store.SqlAsync("SELECT COUNT(*) FROM talkers"));
        Assert.Equal(1, await store.SqlAsync("SELECT COUNT(*) FROM partitions"));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Over_the_size_the_largest_table_loses_its_oldest_but_nothing_active(Engine engine)
    {
        await using var store = await servers.StartAsync(engine, ("retention-size", "1MB"));
        await store.StoreAsync(Made.Flood("active"));
        await store.StoreAsync([Made.Bin(0)]);
        for (var count = 10; count < 70; count++)
        {
            store.Clock.Now += TimeSpan.FromSeconds(1);
            await store.StoreAsync(Made.Large($"{count}", 100_000));
        }

        await store.Get<Pruner>().PruneAsync(default);

        var ended = await store.IdsAsync("state=ended");
        Assert.InRange(ended.Length, 6, 9);
        Assert.Equal(Enumerable.Range(0, ended.Length).Select(age => $"{69 - age}"), ended);
        Assert.Equal(["active"], await store.IdsAsync("state=active"));
        Assert.Equal(1, await store.SqlAsync("SELECT COUNT(*) FROM bins"));
        Assert.Equal(1, store.Log.CountOf("--retention-size"));
        if (engine == Engine.Sqlite)
        {
            Assert.InRange(new FileInfo(store.Get<Database>().Engine.Place).Length, 600_000, 1_000_000);
        }
    }

    [Fact]
    public async Task Pruning_ends_when_only_active_incidents_are_left()
    {
        await using var store = await servers.StartAsync(Engine.Sqlite, ("retention-size", "1MB"));
        await store.StoreAsync(Made.Large("a", 2_000_000) with { State = IncidentState.Active });

        await store.Get<Pruner>().PruneAsync(default);

        Assert.Equal(1, await store.SqlAsync("SELECT COUNT(*) FROM incidents"));
    }

    [Theory]
    [InlineData("500")]
    [InlineData("0GB")]
    [InlineData("1.5GB")]
    public void A_size_needs_a_whole_number_and_a_unit(string text) => Assert.Contains(
        "such as 500MB", Assert.Throws<FormatException>(() => StorageSettings.RetentionSize.Parse([text])).Message);
}
