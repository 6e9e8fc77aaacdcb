using Anomaly.Core;
using Anomaly.Storage.Incidents;
using Anomaly.Storage.Retention;
using Anomaly.Storage.Sql;

namespace Anomaly.Storage.Tests;

[Collection(nameof(SharedDatabase))]
public sealed class RetentionTests(SharedDatabase.Servers servers)
{
    [Theory, OnSqlite, OnPostgres]
    public async Task What_is_too_old_goes_unless_it_has_a_verdict(Engine engine)
    {
        await using var store = await servers.StartAsync<StoreFixture>(engine);
        store.MaxAge = TimeSpan.FromDays(1);
        await store.StoreAsync(TestFindings.Flood("old").Ended(), TestFindings.Flood("judged", 1).Ended());
        await store.StoreAsync(Enumerable.Range(0, 600).Select(minute => TestFindings.Bin(minute)));
        await store.StoreAsync([TestFindings.Bin(0, partition: "gone")]);
        await store.Get<IncidentStore>().SetVerdictAsync("judged", Verdict.Expected, "a test", default);
        store.Clock.AdjustTime(TestFindings.Noon.AddDays(1).AddMinutes(589.5));
        await store.StoreAsync(TestFindings.Flood("new", 2).Ended());

        await store.Get<RetentionPruner>().PruneAsync(default);

        Assert.Equal(["new", "judged"], await store.IdsAsync());
        Assert.Equal(10, await store.SqlAsync("SELECT COUNT(*) FROM bins"));
        Assert.Equal(10, await store.SqlAsync("SELECT COUNT(*) FROM talkers"));
        Assert.Equal(1, await store.SqlAsync("SELECT COUNT(*) FROM partitions"));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Over_the_size_the_largest_table_loses_its_oldest_but_nothing_active(Engine engine)
    {
        await using var store = await servers.StartAsync<StoreFixture>(engine);
        store.MaxBytes = 1_000_000;
        await store.StoreAsync(TestFindings.Flood("active"));
        await store.StoreAsync([TestFindings.Bin(0)]);
        for (var count = 10; count < 70; count++)
        {
            store.SkipTime(TimeSpan.FromSeconds(1));
            await store.StoreAsync(TestFindings.Large($"{count}", 100_000));
        }

        await store.Get<RetentionPruner>().PruneAsync(default);

        var ended = await store.IdsAsync(IncidentState.Ended);
        Assert.InRange(ended.Length, 6, 9);
        Assert.Equal(Enumerable.Range(0, ended.Length).Select(age => $"{69 - age}"), ended);
        Assert.Equal(["active"], await store.IdsAsync(IncidentState.Active));
        Assert.Equal(1, await store.SqlAsync("SELECT COUNT(*) FROM bins"));
        Assert.Equal(1, store.Log.CountOf("--retention-size"));
        if (engine == Engine.Sqlite)
        {
            Assert.InRange(new FileInfo(store.Get<Database>().Engine.Location).Length, 600_000, 1_000_000);
        }
    }

    [Fact]
    public async Task Pruning_ends_when_only_active_incidents_are_left()
    {
        await using var store = await servers.StartAsync<StoreFixture>(Engine.Sqlite);
        store.MaxBytes = 1_000_000;
        await store.StoreAsync(TestFindings.Large("a", 2_000_000) with { State = IncidentState.Active });

        await store.Get<RetentionPruner>().PruneAsync(default);

        Assert.Equal(1, await store.SqlAsync("SELECT COUNT(*) FROM incidents"));
    }
}
