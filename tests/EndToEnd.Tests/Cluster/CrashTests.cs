using System.Net;
using System.Net.Http.Json;
using System.Runtime.Versioning;
using System.Text.Json;
using Anomaly.EndToEnd.Tests.Service;
using Xunit.Abstractions;

namespace Anomaly.EndToEnd.Tests.Cluster;

[UnsupportedOSPlatform("windows")]
public sealed class CrashTests(ITestOutputHelper output)
{
    private const string Victim = "100.64.3.7";

    [PostgresFact]
    public async Task A_split_flood_stays_one_incident_through_the_loss_of_the_oldest_node_and_of_the_database()
    {
        using var scratch = new ScratchFolder();
        using var webhook = new WebReceiver();
        var script = scratch.Write("notify", $"#!/bin/sh\necho $1 $4 >> '{scratch.Write("calls", "")}'\n");
        File.SetUnixFileMode(script, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        await using var cluster = new LoopbackCluster(
            "--bin", "2s", "--lateness", "4s", "--networks", "100.64.0.0/16", "--limits", "30kpps",
            "--webhook", webhook.Url, "--notify-script", script);

        // Flows before the others join, so that the oldest node has the partition too.
        await cluster.AddAsync("ingest,detect");
        var oldest = cluster.Nodes[0];
        using var background = oldest.SendBackground();
        await oldest.UntilAsync(
            "the partition", async () => (await oldest.StatusAsync("partitions")).GetArrayLength() > 0);
        await cluster.AddAsync("ingest,detect", "ingest,detect");
        var (second, third) = (cluster.Nodes[1], cluster.Nodes[2]);
        using var moreBackground = second.SendBackground();
        using var first = oldest.SendSynFlood(Victim, 25_000);
        using var next = second.SendSynFlood(Victim, 25_000);
        using var last = third.SendSynFlood(Victim, 25_000);

        await third.UntilAsync(
            "the ban", async () => (await third.GetAsync("/api/v1/bans")).ToString().Contains(Victim));
        await oldest.UntilAsync("all to be saved", async () => await IsSettledAsync(oldest));
        var id = Assert.Single(await oldest.IncidentsAsync()).Text("id");
        Assert.Equal(id, Assert.Single(await third.IncidentsAsync()).Text("id"));

        await oldest.KillAsync();
        var killed = DateTime.UtcNow;
        await second.UntilAsync("the incident to go on", async () =>
            (await second.IncidentsAsync($"?target={Victim}")).Any(each => EndOf(each) > killed.AddSeconds(2)));
        output.WriteLine($"Detection was back after {(DateTime.UtcNow - killed).TotalSeconds:F1} s.");
        await third.UntilAsync("a leader", async () => (await third.Http.GetAsync("/api/v1/bans")).IsSuccessStatusCode);
        await second.UntilAsync("the bin of the crash", async () => (await BinsFromAsync(second, killed)).Length > 0);
        Assert.False((await BinsFromAsync(second, killed))[0].GetProperty("complete").GetBoolean());

        await cluster.Postgres.StopAsync();
        using (third.SendSynFlood("100.64.9.9", 60_000))
        {
            await second.UntilAsync("an alert without the database", () => webhook.Posts.Count == 2);
            await second.UntilAsync("both nodes to know", async () =>
                (await second.IncidentsAsync()).Length == 2 && (await third.IncidentsAsync()).Length == 2);
        }

        await cluster.Postgres.StartAsync();
        await oldest.StartAsync();
        await LoopbackCluster.UntilUpAsync(oldest, members: 3);
        await oldest.UntilAsync("the stored incidents", async () => (await oldest.IncidentsAsync()).Length == 2);
        foreach (var node in cluster.Nodes)
        {
            var refusal = await node.Http.PostAsJsonAsync("/api/v1/bans", new { prefix = "192.0.2.1" });
            Assert.Equal(HttpStatusCode.Conflict, refusal.StatusCode);
            Assert.Equal(id, Assert.Single(await node.IncidentsAsync($"?target={Victim}")).Text("id"));
        }

        Assert.Equal(["opened", "opened"], webhook.Posts.Select(post => post.Body.Text("event")));
        Assert.Equal([$"{Victim} ban", "100.64.9.9 ban"], await File.ReadAllLinesAsync(scratch.PathOf("calls")));
        var nodes = (await oldest.GetAsync("/api/v1/nodes")).GetProperty("nodes").EnumerateArray().ToList();
        Assert.Equal([true, false, false], nodes.Select(node => node.GetProperty("leads").GetBoolean()));
        Assert.All(nodes, node => Assert.Equal(node.Text("address"), node.GetProperty("report").Text("node")));
    }

    private static DateTime EndOf(JsonElement incident) => incident.GetProperty("end").GetDateTime();

    /// <summary>A kill after a call but before it is stored in the database repeats the call.</summary>
    private static async Task<bool> IsSettledAsync(RunningService leader)
    {
        var mitigation = await leader.StatusAsync("mitigation");
        var isCalled = mitigation.GetProperty("script").GetProperty("banned").GetInt32() > 0;
        var deliveries = (await leader.GetAsync("/api/v1/deliveries?state=delivered")).GetProperty("deliveries");
        await leader.GetAsync("/api/v1/bans/audit");
        var unsaved = (await leader.StatusAsync("alerts")).GetProperty("unsaved").GetInt32();
        return isCalled && deliveries.GetArrayLength() > 0 && unsaved == 0;
    }

    private static async Task<JsonElement[]> BinsFromAsync(RunningService node, DateTime time) =>
    [
        .. (await node.GetAsync("/api/v1/series?since=10m&points=1000")).GetProperty("points").EnumerateArray()
            .Where(point => point.GetProperty("time").GetDateTime() > time.AddSeconds(-2)),
    ];
}
