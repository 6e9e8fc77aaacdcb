using System.Net.Sockets;
using Anomaly.EndToEnd.Tests.Service;
using Anomaly.Simulation;

namespace Anomaly.EndToEnd.Tests.Cluster;

public sealed class SameAsOneNodeTests
{
    private const int DatagramsAtOnce = 200;

    /// <summary>The flood has more flows than a sample holds, so the nodes' samples must merge exactly.</summary>
    private static readonly SimulatedLink Link = new(
        new LinkOptions { Duration = TimeSpan.FromMinutes(55), RecordsPerMinute = 1500, Ipv4Only = true },
        [
            new FloodSpec(FloodVector.Syn, Timing.Minutes(at: 34, length: 2), Share: 20),
            new NetworkScanSpec(ScanProbe.Syn, Timing.Minutes(at: 38, length: 4), Share: 0.2),
        ]);

    [PostgresFact]
    public async Task Three_nodes_find_what_one_finds_and_share_their_templates()
    {
        string[] arguments = ["--clock", "exporter", "--pause", "1m"];
        await using var alone = new RunningService(arguments);
        await using var cluster = new LoopbackCluster(arguments);
        await alone.LaunchAsync();
        await cluster.AddAsync("detect", "ingest,detect", "ingest,detect", "ingest");
        await alone.UntilReadyAsync();
        var ingesting = cluster.Nodes[1..];
        var datagrams = ExportEncoder.Encode(Link.Flows(), ExportFormat.Ipfix).ToList();

        await Task.WhenAll(ReplayAsync(datagrams, [alone]), ReplayAsync(datagrams, ingesting));

        var expected = await EndedIncidentsAsync(alone);
        foreach (var node in cluster.Nodes)
        {
            Assert.Equal(expected, await EndedIncidentsAsync(node));
            Assert.Equal(0, (await node.StatusAsync("dropped")).GetInt64());
        }

        Assert.Empty((await cluster.Nodes[0].StatusAsync("listening")).EnumerateArray());
        Assert.Empty((await cluster.Nodes[3].StatusAsync("partitions")).EnumerateArray());
    }

    /// <summary>Each datagram goes to the next node, but those with templates only to the first.</summary>
    private static async Task ReplayAsync(List<ExportDatagram> datagrams, List<RunningService> nodes)
    {
        using var socket = new UdpClient();
        var (sent, turn) = (0L, 0);
        foreach (var some in datagrams[..4].Chunk(4).Concat(datagrams[4..].Chunk(DatagramsAtOnce)))
        {
            foreach (var datagram in some)
            {
                await socket.SendAsync(datagram.Payload, nodes[datagram.Records == 0 ? 0 : ++turn % nodes.Count].Flows);
                sent += datagram.Records;
            }

            await nodes[0].UntilAsync($"{sent} records", async () =>
                (await Task.WhenAll(nodes.Select(node => node.StatusAsync("records")))).Sum(each => each.GetInt64())
                == sent);
            await Task.Delay(60);
        }
    }

    private static async Task<List<string>> EndedIncidentsAsync(RunningService node)
    {
        await node.UntilAsync("the end of both", async () => (await node.IncidentsAsync("?state=ended")).Length >= 2);
        var details = new List<string>();
        foreach (var incident in await node.IncidentsAsync())
        {
            details.Add((await node.GetAsync($"/api/v1/incidents/{incident.Text("id")}")).GetRawText());
        }

        return details;
    }
}
