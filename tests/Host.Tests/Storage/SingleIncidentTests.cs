using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Anomaly.Core;
using Anomaly.Host.Api;
using Anomaly.Host.Storage.Routes;
using Anomaly.Storage.Findings;
using Anomaly.Storage.Incidents;
using Anomaly.Storage.Tests;

namespace Anomaly.Host.Tests.Storage;

[Collection(nameof(SharedDatabase))]
public sealed class SingleIncidentTests(SharedDatabase.Servers servers)
{
    [Fact]
    public async Task The_list_has_the_record_of_detect_and_one_incident_adds_its_evidence()
    {
        await using var store = await servers.StartAsync<StoreApiFixture>(Engine.Sqlite);
        await store.StoreAsync(TestFindings.Full);
        using var output = new MemoryStream();
        IncidentJson.WriteLines([TestFindings.Full], output);
        var record = Encoding.UTF8.GetString(output.ToArray()).TrimEnd();

        Assert.Equal($$"""{"incidents":[{{record}}],"next":null}""", await store.Http.GetStringAsync("/incidents"));
        var single = await store.GetAsync("/incidents/f011");
        Assert.StartsWith(record[..^1], single.GetRawText());
        var profile = single.GetProperty("profile");
        Assert.Equal("""[{"name":"udp/123","share":1}]""", profile.GetProperty("source_ports").GetRawText());
        Assert.Equal("2026-03-02T12:00:00Z", profile.GetProperty("timeline")[0].GetProperty("time").GetString());
        Assert.Equal("2001:db8::9", profile.GetProperty("sample_flows")[0].GetProperty("src_ip").GetString());
        Assert.Equal(HttpStatusCode.NotFound, (await store.Http.GetAsync("/incidents/none")).StatusCode);
    }

    [Fact]
    public async Task The_types_of_the_OpenAPI_document_have_exactly_the_keys_that_are_sent()
    {
        await using var store = await servers.StartAsync<StoreApiFixture>(Engine.Sqlite);
        await store.StoreAsync(TestFindings.Full, TestFindings.Flood("bare"));
        var strict = new JsonSerializerOptions(ApiJson.Options)
        {
            UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
            RespectNullableAnnotations = true,
        };

        Assert.Equal(2, (await store.GetAsync("/incidents")).Deserialize<IncidentList>(strict)?.Incidents.Count);
        Assert.NotNull((await store.GetAsync("/incidents/f011")).Deserialize<IncidentDetail>(strict)!.Profile);
        Assert.Null((await store.GetAsync("/incidents/bare")).Deserialize<IncidentDetail>(strict)!.Profile);
    }

    [Fact]
    public async Task Sample_flows_come_as_the_flow_CSV()
    {
        await using var store = await servers.StartAsync<StoreApiFixture>(Engine.Sqlite);
        await store.StoreAsync(TestFindings.Full);

        var lines = (await store.Http.GetStringAsync("/incidents/f011/flows.csv")).Split('\n');

        Assert.StartsWith("start,end,src_ip,dst_ip,", lines[0]);
        Assert.Equal(
            "2026-03-02T12:00:00.120Z,2026-03-02T12:00:02.500Z,2001:db8::9,100.64.3.7,123,41820,udp,3000,1404000,"
            + "210,4200000000,64500,1000,192.0.2.1,0,0,false",
            lines[1]);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task The_last_verdict_counts_and_outlasts_updates_and_restarts(Engine engine)
    {
        await using var store = await servers.StartAsync<StoreApiFixture>(engine);
        var given = new List<Verdict>();
        store.Get<IIncidentStore>().VerdictGiven += (_, verdict) => given.Add(verdict);
        store.Get<IIncidentAndBinSink>().Record(TestFindings.Full);

        Assert.Equal(HttpStatusCode.OK, await SetVerdictAsync("f011", new { verdict = false }));
        Assert.Equal(HttpStatusCode.OK, await SetVerdictAsync("f011", new { verdict = "expected" }));
        Assert.Equal(HttpStatusCode.BadRequest, await SetVerdictAsync("f011", new { verdict = "maybe" }));
        Assert.Equal(HttpStatusCode.BadRequest, await SetVerdictAsync("f011", new { }));
        Assert.Equal(HttpStatusCode.NotFound, await SetVerdictAsync("none", new { verdict = "true" }));
        await store.StoreAsync(TestFindings.Full with { Flows = 1 });
        await store.StartAsync();

        Assert.Equal([Verdict.False, Verdict.Expected], given);
        var (incident, kept) = Assert.Single(await store.Get<IIncidentStore>().VerdictsAsync("all", default));
        Assert.Equal((1, Verdict.Expected), (incident.Flows, kept));
        const string Shown =
            """{"incident":"f011","verdict":"expected","time":"2026-03-02T13:00:00Z","by":"local from 127.0.0.1"}""";
        Assert.Equal(Shown, (await store.GetAsync("/incidents/f011")).GetProperty("verdict").GetRawText());
        Assert.Equal($$"""{"verdicts":[{{Shown}}]}""", await store.Http.GetStringAsync("/verdicts"));

        async Task<HttpStatusCode> SetVerdictAsync(string id, object body) =>
            (await store.Http.PutAsJsonAsync($"/incidents/{id}/verdict", body)).StatusCode;
    }
}
