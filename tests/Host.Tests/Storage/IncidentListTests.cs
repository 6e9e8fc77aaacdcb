using System.Net;
using System.Net.Http.Json;
using Anomaly.Core;
using Anomaly.Host.Api;
using Anomaly.Storage.Incidents;
using Anomaly.Storage.Sql;
using Anomaly.Storage.Tests;

namespace Anomaly.Host.Tests.Storage;

[Collection(nameof(SharedDatabase))]
public sealed class IncidentListTests(SharedDatabase.Servers servers)
{
    private static readonly Incident[] Five =
    [
        TestFindings.Flood("a", 0).Ended(),
        TestFindings.Flood("b", 10, "100.64.3.0/24") with { Severity = Severity.Critical },
        TestFindings.Flood("c", 20, "2001:db8::7") with { Partition = "edge 1" },
        TestFindings.Flood("d", 30, null) with { Kind = IncidentKind.NetworkScan, Source = Prefix.Parse("192.0.2.9") },
        TestFindings.Flood("e", 40, "9.0.0.1"),
    ];

    [Theory, OnSqlite, OnPostgres]
    public async Task Filters_choose_alike_in_the_database_and_in_memory(Engine engine)
    {
        await using var store = await servers.StartAsync<StoreApiFixture>(engine);
        await store.StoreAsync(Five);
        (string Query, string Ids)[] cases =
        [
            ("", "edcba"), ("state=&kind=", "edcba"), ("state=ended", "a"), ("kind=network-scan", "d"),
            ("severity=critical", "b"), ("partition=edge+1", "c"), ("state=active&kind=ddos", "ecb"),
            ("since=2026-03-02T12:25:00.000Z", "edc"), ("since=2026-03-02T13:26+01:00", "ed"), ("since=20m", "e"),
            ("until=2026-03-02T12:10Z", "a"), ("source=192.0.2.0/24", "d"),
            ("target=100.64.3.7", "ba"), ("target=100.64.3.8", "b"), ("target=100.64.0.0/16", "ba"),
            ("target=100.64.4.0/24", ""), ("target=0.0.0.0/0", "eba"), ("target=::/0", "c"),
            ("address=192.0.2.0/24", "d"), ("address=100.64.3.8&state=active", "b"),
        ];

        foreach (var (query, ids) in cases)
        {
            Assert.Equal((query, ids), (query, string.Concat(await store.ListedIdsAsync(query))));
        }

        Assert.Empty(store.Get<StoreHealth>().Problems);
        var inSql = await store.Get<IncidentTable>().ListAsync(new() { Target = Prefix.Parse("::/0") }, 9, default);
        Assert.Equal("c", Assert.Single(inSql).Id);
        await store.SqlAsync("DROP TABLE incidents");
        foreach (var (query, ids) in cases)
        {
            Assert.Equal((query, ids), (query, string.Concat(await store.ListedIdsAsync(query))));
        }
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Pages_miss_and_repeat_nothing_while_incidents_come_and_change(Engine engine)
    {
        await using var store = await servers.StartAsync<StoreApiFixture>(engine);
        await store.StoreAsync(Enumerable.Range(10, 12).Select(id => TestFindings.Flood($"{id}", id / 4)));
        var seen = new List<string>();

        string? cursor = null;
        do
        {
            var page = await store.GetAsync($"/incidents?limit=3&cursor={cursor}");
            Assert.False(page.TryGetProperty("partial", out _));
            seen.AddRange(page.GetProperty("incidents").EnumerateArray().Select(TestFindings.IdOf));
            cursor = page.GetProperty("next").GetString();
            await store.StoreAsync(TestFindings.Flood($"new{seen.Count}", 50), TestFindings.Flood("21", -60));
        }
        while (cursor is not null);

        Assert.Equal(Enumerable.Range(10, 12).Reverse().Select(id => $"{id}"), seen);
    }

    [Fact]
    public async Task A_bad_parameter_is_answered_with_its_cause()
    {
        await using var store = await servers.StartAsync<StoreApiFixture>(Engine.Sqlite);
        (string Route, string Cause)[] cases =
        [
            ("incidents?state=open", "state: 'open' is not one of active, ended"),
            ("incidents?kind=dos&kind=ddos", "kind: 'dos,ddos' is not one of"),
            ("incidents?since=yesterday", "since: 'yesterday' is neither a time"),
            ("incidents?since=99999999999d", "since: '99999999999d' is not a duration"),
            ("incidents?target=10.0.0.0/33", "target: '10.0.0.0/33' is not an address or a prefix"),
            ("incidents?limit=0", "limit: '0' is not a whole number from 1 to 1000"),
            ("incidents?cursor=x", "cursor: 'x' is not"),
            ("incidents?partition=a%00", "partition: it holds a control character"),
            ("series?since=1h&until=2h", "since: it must be before 'until'"),
            ("series?points=1", "points: '1' is not a whole number from 2 to 5000"),
            ("talkers?by=weight", "by: 'weight' is not one of bits, packets, flows"),
        ];

        foreach (var (route, cause) in cases)
        {
            using var answer = await store.Http.GetAsync(route);
            Assert.Equal((route, HttpStatusCode.BadRequest), (route, answer.StatusCode));
            Assert.StartsWith(cause, (await answer.Content.ReadFromJsonAsync<ApiError>())!.Error);
        }
    }
}
