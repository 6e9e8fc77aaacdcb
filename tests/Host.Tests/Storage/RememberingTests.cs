using Anomaly.Core;
using Anomaly.Host.Service;
using Anomaly.Host.Storage;
using Anomaly.Host.Storage.Incidents;
using Anomaly.Host.Storage.Sql;
using Microsoft.Extensions.DependencyInjection;

namespace Anomaly.Host.Tests.Storage;

[Collection(nameof(Databases))]
public sealed class RememberingTests(Databases.Servers servers)
{
    [Theory, OnSqlite, OnPostgres]
    public async Task The_whole_incident_comes_back_after_a_restart(Engine engine)
    {
        await using var store = await servers.StartAsync(engine);
        store.Get<IFindingsSink>().Record(Made.Full);

        await store.StartAsync();

        var incident = Assert.Single(await store.Get<IIncidentStore>()
            .LatestAsync("all", TimeSpan.FromMinutes(1), default));
        Assert.Equal(Made.Full with { Votes = incident.Votes, Profile = incident.Profile }, incident);
        Assert.Equal(Made.Full.Profile!.SampleFlows, incident.Profile!.SampleFlows);
        Assert.Equivalent(Made.Full.Votes, incident.Votes, strict: true);
        Assert.Equivalent(
            Made.Full.Profile with { SampleFlows = [] }, incident.Profile with { SampleFlows = [] }, strict: true);
    }

    [Fact]
    public void A_document_of_the_first_format_stays_readable()
    {
        const string Document = """
            {"id":"a","state":"active","start":"2026-03-02T12:00:00+00:00","end":"2026-03-02T12:05:00+00:00",
             "detected":"2026-03-02T12:00:00+00:00","partition":"all","severity":"warning","kind":"port-scan",
             "target":"100.64.3.7","target_port":80,"peak_pps":9,"summary":"A flood","is_vouched":true}
            """;
        var expected = Made.Flood("a") with { Kind = IncidentKind.PortScan, TargetPort = 80, PeakPps = 9 };

        Assert.Equal(expected with { IsVouched = true }, Documents.Read<Incident>(1, Document));
        Assert.Null(Documents.Read<Incident>(2, Document));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_start_replays_what_is_active_or_changed_lately(Engine engine)
    {
        await using var store = await servers.StartAsync(engine);
        await store.StoreAsync(Made.Flood("active"), Made.Flood("old").Ended());
        store.Clock.Now += TimeSpan.FromHours(5);
        await store.StoreAsync(Made.Flood("recent").Ended());

        await store.StartAsync();
        await store.StoreAsync(Made.Flood("new"));

        await store.UntilAsync(() => store.Heard.Any(each => each.Id == "new"));
        Assert.Equal(["active", "recent", "new"], store.Heard.Select(each => each.Id));
    }

    [Fact]
    public async Task Nobody_hears_before_the_write_and_a_listener_that_fails_stops_no_other()
    {
        await using var store = new StoreBench();
        var wasStored = false;
        store.Clock.HoldsTimers = true;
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
            store.Get<IFindingsSink>().Record(Made.Flood("a"));
            listed = store.IdsAsync();
            await Task.Delay(200);
            Assert.Empty(store.Heard);
            Assert.False(listed.IsCompleted);
        }

        Assert.Equal(["a"], await listed);
        await store.UntilAsync(() => !store.Heard.IsEmpty);
        Assert.True(wasStored);
        Assert.Equal(1, store.Log.CountOf("a faulty listener"));
    }

    [Fact]
    public async Task A_write_that_hangs_holds_up_no_alarm_and_updates_are_coalesced_behind_it()
    {
        await using var store = await servers.StartAsync(Engine.Sqlite);

        await using (var connection = await store.Get<IDatabaseEngine>().OpenAsync(default))
        await using (await connection.BeginTransactionAsync())
        {
            for (var flows = 1; flows <= 10_000; flows++)
            {
                store.Get<IFindingsSink>().Record(Made.Flood("a") with { Flows = flows });
            }

            await store.UntilAsync(() => store.Heard.LastOrDefault()?.Flows == 10_000);
            Assert.Single(store.Get<RecentIncidents>().Unwritten());
            Assert.Equal(["a"], await store.IdsAsync());
        }

        await store.UntilStoredAsync();
        Assert.Equal(10_000, (await store.Get<IncidentTable>().FindAsync("a", default))?.Incident.Flows);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_damaged_row_is_left_out_with_one_message_and_does_not_end_the_list(Engine engine)
    {
        await using var store = await servers.StartAsync(engine);
        await store.StoreAsync(Made.Flood("a", 1), Made.Flood("b", 2), Made.Flood("c", 3), Made.Flood("d", 4));
        await store.SqlAsync("UPDATE incidents SET document = '{\"id\":' WHERE id IN ('c', 'd')");

        Assert.Equal(["b"], await store.IdsAsync("limit=1"));
        Assert.Equal(1, store.Log.CountOf("cannot be read"));
    }

    private sealed class Listener(Action hear) : IIncidentListener
    {
        public void OnIncident(Incident incident) => hear();
    }
}
