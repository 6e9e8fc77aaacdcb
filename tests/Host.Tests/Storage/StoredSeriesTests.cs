using System.Net;
using System.Text.Json;
using Anomaly.Core;
using Anomaly.Host.Api;
using Anomaly.Host.Storage.Routes;
using Anomaly.Storage.Series;
using Anomaly.Storage.Tests;

namespace Anomaly.Host.Tests.Storage;

[Collection(nameof(SharedDatabase))]
public sealed class StoredSeriesTests(SharedDatabase.Servers servers)
{
    [Theory, OnSqlite, OnPostgres]
    public async Task A_long_period_is_downsampled_and_keeps_its_peak_its_gaps_and_its_baseline(Engine engine)
    {
        await using var store = await servers.StartAsync<StoreApiFixture>(engine);
        var bins = Enumerable.Range(0, 60).Where(minute => minute is < 20 or >= 30).Select(minute =>
            TestFindings.Bin(minute, minute == 13 ? 11_000 : 1000) with
            {
                Usual = minute < 10 ? null : new Rates(900, 90, 9),
                Margin = minute < 10 ? null : new Rates(50, 5, 1),
                IsComplete = minute != 35,
            });
        await store.StoreAsync([.. bins, TestFindings.Bin(5, 7e9, "other")]);

        var series = await GetAsync<SeriesView>(store, "/series?since=1h&points=7");

        Assert.Equal(600, series.StepSeconds);
        Assert.Equal([0, 10, 30, 40, 50], series.Points.Select(point => point.Time.Minute));
        Assert.Equal(
            new SeriesPoint(
                TestFindings.Noon.AddMinutes(10).UtcDateTime,
                new(2000, 200, 20), new(11_000, 1100, 110), new(900, 90, 9), new(50, 5, 1), true),
            series.Points[1]);
        Assert.Null(series.Points[0].Usual);
        Assert.False(series.Points[2].Complete);
        Assert.Equal(50, (await GetAsync<SeriesView>(store, "/series")).Points.Count);
        Assert.Single((await GetAsync<SeriesView>(store, "/series?since=0001-01-01&until=9999-12-31")).Points);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Partitions_show_their_latest_bin_which_a_poorer_copy_does_not_replace(Engine engine)
    {
        await using var store = await servers.StartAsync<StoreApiFixture>(engine);
        Assert.Empty((await GetAsync<SeriesView>(store, "/series")).Points);
        await store.StoreAsync([TestFindings.Bin(2, 200, "b"), TestFindings.Bin(0, double.NaN, "a")]);
        await store.StoreAsync(
            [TestFindings.Bin(1, 100, "b"), TestFindings.Bin(2, 5, "b") with { IsComplete = false }]);

        var partitions = (await GetAsync<PartitionList>(store, "/partitions")).Partitions;

        Assert.Equal([("a", 0.0), ("b", 200.0)], partitions.Select(each => (each.Name, each.Latest.Mean.Bits)));
        Assert.Equal(2, (await GetAsync<SeriesView>(store, "/series?partition=b")).Points.Count);
        Assert.Equal(HttpStatusCode.NotFound, (await store.Http.GetAsync("/series?partition=c")).StatusCode);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Talkers_are_of_the_latest_bin_or_the_mean_of_a_period(Engine engine)
    {
        await using var store = await servers.StartAsync<StoreApiFixture>(engine);
        Talker bulk = new("192.0.2.1", new Rates(8000, 2, 1)), chatty = new("192.0.2.2", new Rates(1000, 50, 1));
        await store.StoreAsync(
        [
            TestFindings.Bin(0) with { TopSources = [bulk, chatty] },
            TestFindings.Bin(1) with
            {
                TopSources = [chatty], TopTargets = [bulk], TopPorts = [bulk with { Name = "udp/53" }],
            },
        ]);

        var latest = await GetAsync<TopTalkers>(store, "/talkers");
        var period = await GetAsync<TopTalkers>(store, "/talkers?since=2h");

        Assert.Equal((chatty, bulk, "udp/53"), (latest.Sources.Single(), latest.Targets[0], latest.Ports[0].Name));
        Assert.Equal([bulk with { Rates = new Rates(4000, 1, 0.5) }, chatty], period.Sources);
        Assert.Equal(TimeSpan.FromMinutes(2), period.Until - period.Since);
        Assert.Equal([chatty], (await GetAsync<TopTalkers>(store, "/talkers?since=2h&by=packets&limit=1")).Sources);
    }

    private static async Task<T> GetAsync<T>(StoreApiFixture store, string route) =>
        (await store.GetAsync(route)).Deserialize<T>(ApiJson.Options)!;
}
