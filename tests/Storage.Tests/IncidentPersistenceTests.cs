using Anomaly.Core;
using Anomaly.Storage.Findings;
using Anomaly.Storage.Incidents;
using Anomaly.Storage.Sql;
using Microsoft.Extensions.DependencyInjection;

namespace Anomaly.Storage.Tests;

[Collection(nameof(SharedDatabase))]
public sealed class IncidentPersistenceTests(SharedDatabase.Servers servers)
{
    [Theory, OnSqlite, OnPostgres]
    public async Task The_whole_incident_comes_back_after_a_restart(Engine engine)
    {
        await using var store = await servers.StartAsync<StoreFixture>(engine);
        store.Get<IIncidentAndBinSink>().Record(TestFindings.Full);

        await store.StartAsync();

        var incident = Assert.Single(await store.Get<IIncidentStore>()
            .LatestAsync("all", TimeSpan.FromMinutes(1), default));
        Assert.Equal(TestFindings.Full with { Votes = incident.Votes, Profile = incident.Profile }, incident);
        Assert.Equal(TestFindings.Full.Profile!.SampleFlows, incident.Profile!.SampleFlows);
        Assert.Equivalent(TestFindings.Full.Votes, incident.Votes, strict: true);
        Assert.Equivalent(
            TestFindings.Full.Profile with { SampleFlows = [] },
            incident.Profile with { SampleFlows = [] },
            strict: true);
    }

    [Fact]
    public void A_document_of_the_first_format_stays_readable()
    {
        const string Document = """
            {"id":"a","state":"active","start":"2026-03-02T12:00:00+00:00","end":"2026-03-02T12:05:00+00:00",
             "detected":"2026-03-02T12:00:00+00:00","partition":"all","severity":"warning","kind":"port-scan",
             "target":"100.64.3.7","target_port":80,"peak_pps":9,"summary":"A flood","is_vouched":true}
            """;
        var expected = TestFindings.Flood("a") with { Kind = IncidentKind.PortScan, TargetPort = 80, PeakPps = 9 };

        Assert.Equal(expected with { IsVouched = true }, StoredJson.Read<Incident>(1, Document));
        Assert.Null(StoredJson.Read<Incident>(2, Document));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_start_replays_what_is_active_or_changed_lately(Engine engine)
    {
        await using var store = await servers.StartAsync<StoreFixture>(engine);
        await store.StoreAsync(TestFindings.Flood("active"), TestFindings.Flood("old").Ended());
        store.SkipTime(TimeSpan.FromHours(5));
        await store.StoreAsync(TestFindings.Flood("recent").Ended());

        await store.StartAsync();
        await store.StoreAsync(TestFindings.Flood("new"));

        await store.UntilAsync(() => store.Received.Any(each => each.Id == "new"));
        Assert.Equal(["active", "recent", "new"], store.Received.Select(each => each.Id));
    }

    [Fact]
    public async Task No_listener_is_notified_before_the_write_and_a_listener_that_fails_stops_no_other()
    {
        await using var store = new StoreFixture();
        var wasStored = false;
        store.StopClock();
        store.Adjust = services => services.AddSingleton<IIncidentListener>(new Listener(() =>
        {
            wasStored = store.SqlAsync("SELECT COUNT(*) FROM incidents").Result == 1;
            throw new InvalidOperationException("a faulty listener");
        }));
        await store.StartAsync();

        Task<string[]> listed;
        await using (var connection = await store.Get<IDatabaseEngine>().OpenAsync(default))
        await using (await connection.BeginTransactionAsync())
        {
            store.Get<IIncidentAndBinSink>().Record(TestFindings.Flood("a"));
            listed = store.IdsAsync();
            await Task.Delay(200);
            Assert.Empty(store.Received);
            Assert.False(listed.IsCompleted);
        }

        Assert.Equal(["a"], await listed);
        await store.UntilAsync(() => !store.Received.IsEmpty);
        Assert.True(wasStored);
        Assert.Equal(1, store.Log.CountOf("a faulty listener"));
    }

    [Fact]
    public async Task A_write_that_hangs_holds_up_no_alarm_and_updates_are_coalesced_behind_it()
    {
        await using var store = await servers.StartAsync<StoreFixture>(Engine.Sqlite);

        await using (var connection = await store.Get<IDatabaseEngine>().OpenAsync(default))
        await using (await connection.BeginTransactionAsync())
        {
            for (var flows = 1; flows <= 10_000; flows++)
            {
                store.Get<IIncidentAndBinSink>().Record(TestFindings.Flood("a") with { Flows = flows });
            }

            await store.UntilAsync(() => store.Received.LastOrDefault()?.Flows == 10_000);
            Assert.Single(store.Get<RecentIncidents>().Unwritten());
            Assert.Equal(["a"], await store.IdsAsync());
        }

        await store.UntilStoredAsync();
        Assert.Equal(10_000, (await store.Get<IncidentTable>().FindAsync("a", default))?.Incident.Flows);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_damaged_row_is_left_out_with_one_message_and_does_not_end_the_list(Engine engine)
    {
        await using var store = await servers.StartAsync<StoreFixture>(engine);
        await store.StoreAsync(
            TestFindings.Flood("a", 1), TestFindings.Flood("b", 2),
            TestFindings.Flood("c", 3), TestFindings.Flood("d", 4));
        await store.SqlAsync("UPDATE incidents SET document = '{\"id\":' WHERE id IN ('c', 'd')");

        Assert.Equal(["b"], await store.IdsAsync(count: 1));
        Assert.Equal(1, store.Log.CountOf("cannot be read"));
    }

    private sealed class Listener(Action onIncident) : IIncidentListener
    {
        public void OnIncident(Incident incident) => onIncident();
    }
}
