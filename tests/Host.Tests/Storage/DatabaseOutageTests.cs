using System.Diagnostics.Metrics;
using System.Net;
using System.Net.Http.Json;
using Anomaly.Core;
using Anomaly.Storage.Findings;
using Anomaly.Storage.Incidents;
using Anomaly.Storage.Tests;

namespace Anomaly.Host.Tests.Storage;

[Collection(nameof(SharedDatabase))]
public sealed class DatabaseOutageTests(SharedDatabase.Servers servers)
{
    [PostgresFact]
    public async Task While_the_database_is_away_incidents_are_published_and_served_and_then_written()
    {
        await using var store = await servers.StartAsync<StoreApiFixture>(Engine.Postgres);
        var (sink, status) = (store.Get<IIncidentAndBinSink>(), store.Get<IStatusSource>());
        await store.StoreAsync(TestFindings.Flood("before", 1));
        Assert.Equal(1, Gauge(store, "anomaly.store.available"));

        await servers.Postgres.StopAsync();
        sink.Record(TestFindings.Flood("before", 1).Ended());
        sink.Record(TestFindings.Flood("during", 2));
        sink.Record(TestFindings.Bin(0));

        await store.UntilAsync(() => store.Received.Any(each => each.Id == "during") && status.Problems().Any());
        Assert.Equal(["during", "before"], await store.ListedIdsAsync());
        Assert.True((await store.GetAsync("/incidents")).GetProperty("partial").GetBoolean());
        Assert.Equal("ended", (await store.GetAsync("/incidents/before")).GetProperty("state").GetString());
        HttpResponseMessage[] refused =
        [
            await store.Http.GetAsync("/incidents/unknown"),
            await store.Http.GetAsync("/series"),
            await store.Http.PutAsJsonAsync("/incidents/during/verdict", new { verdict = "true" }),
        ];
        Assert.All(refused, answer => Assert.Equal(HttpStatusCode.ServiceUnavailable, answer.StatusCode));
        Assert.Equal(0, Gauge(store, "anomaly.store.available"));

        await servers.Postgres.StartAsync();

        await store.UntilAsync(() => !status.Problems().Any());
        await store.UntilStoredAsync();
        Assert.Equal(2, await store.SqlAsync("SELECT COUNT(*) FROM incidents"));
        Assert.Equal(["before"], await store.ListedIdsAsync("state=ended"));
        Assert.Equal(1, await store.SqlAsync("SELECT COUNT(*) FROM bins"));
        Assert.Equal((1, 1), (store.Log.CountOf("cannot be used"), store.Log.CountOf("works again")));
        Assert.Equal(0, store.Log.CountOf("s3cret"));
    }

    [Fact]
    public async Task What_waits_is_bounded_and_ended_incidents_give_way_to_active_ones()
    {
        await using var store = await servers.StartAsync<StoreApiFixture>(Engine.Sqlite);
        await store.SqlAsync("ALTER TABLE incidents RENAME TO away");
        var (sink, recent) = (store.Get<IIncidentAndBinSink>(), store.Get<RecentIncidents>());

        sink.Record(TestFindings.Flood("active"));
        for (var count = 0; count < RecentIncidents.MaxWaiting + 9; count++)
        {
            store.SkipTime(TimeSpan.FromSeconds(1));
            sink.Record(TestFindings.Flood($"e{count}").Ended());
        }

        Assert.Equal((RecentIncidents.MaxWaiting, 10), (recent.All().Count, recent.Lost));
        Assert.Equal(["active"], await store.ListedIdsAsync("state=active"));
        Assert.Null(recent.Find("e9"));
        Assert.NotNull(recent.Find("e10"));
        Assert.Equal(1, store.Log.CountOf("the oldest are lost"));
        await store.StopAsync();
        Assert.Equal(1, store.Log.CountOf("5000 incidents could not be stored"));
    }

    [Fact]
    public async Task An_unwritten_change_decides_which_filter_an_incident_meets()
    {
        await using var store = await servers.StartAsync<StoreApiFixture>(Engine.Sqlite);
        await store.StoreAsync(TestFindings.Flood("a", 1), TestFindings.Flood("b", 2), TestFindings.Flood("c", 3));
        await store.SqlAsync("CREATE TRIGGER full BEFORE INSERT ON incidents BEGIN SELECT RAISE(FAIL, 'no'); END");

        store.Get<IIncidentAndBinSink>().Record(TestFindings.Flood("b", 2).Ended());
        store.Get<IIncidentAndBinSink>().Record(TestFindings.Flood("c", 3).Ended());

        Assert.Equal(["a"], await store.ListedIdsAsync("state=active&limit=1"));
        Assert.Equal(["c", "b"], await store.ListedIdsAsync("state=ended"));
        var latest = await store.Get<IIncidentStore>()
            .LatestAsync("all", TimeSpan.FromHours(1), default);
        Assert.Equal(2, latest.Count(each => each == each.Ended()));
    }

    private static int? Gauge(StoreApiFixture store, string name)
    {
        int? value = null;
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Name == name && instrument.Meter.Scope == store.Get<IMeterFactory>())
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<int>((_, measured, _, _) => value = measured);
        listener.Start();
        listener.RecordObservableInstruments();
        return value;
    }
}
