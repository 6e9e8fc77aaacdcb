using System.Net;
using Anomaly.Actors.Clustering;
using Anomaly.EndToEnd.Tests.Service;
using Xunit.Abstractions;

namespace Anomaly.EndToEnd.Tests.Cluster;

public sealed class ShardingTests(ITestOutputHelper output)
{
    private const int Ranges = 32;

    [PostgresFact]
    public async Task Nodes_share_the_hosts_and_keep_their_baselines_through_a_pause_and_a_crash()
    {
        await using var cluster = new LoopbackCluster("--networks", "100.64.0.0/16", "--methods", "hosts");
        var first = await cluster.PrepareAsync("--history", SampleFixture.FlowsPath);
        await first.StartAsync();
        var hosts = (await UntilSharedAsync([first])).Single();

        await cluster.AddAsync("ingest,detect", "ingest,detect");
        var shares = await UntilSharedAsync(cluster.Nodes);
        Assert.Equal(hosts, shares.Sum());
        Assert.All(shares, share => Assert.InRange(share, hosts / 6, hosts / 2));

        var (second, third) = (cluster.Nodes[1], cluster.Nodes[2]);
        await third.SignalAsync("STOP");
        await first.UntilLoggedAsync("is unreachable");
        await third.SignalAsync("CONT");
        await LoopbackCluster.UntilUpAsync(first, members: 3);
        await LoopbackCluster.UntilUpAsync(second, members: 3);

        await first.KillAsync();
        var killed = DateTime.UtcNow;
        using var flood = second.SendSynFlood("100.64.200.7");
        await third.UntilAsync("the flood", async () => (await third.IncidentsAsync()).Length == 1);
        output.WriteLine($"A new flood was reported after {(DateTime.UtcNow - killed).TotalSeconds:F1} s.");
        Assert.Equal(hosts, (await UntilSharedAsync([second, third])).Sum());
    }

    [PostgresFact]
    public async Task A_node_refuses_a_cluster_of_another_version()
    {
        await using var cluster = new LoopbackCluster();
        var seed = IPEndPoint.Parse(LoopbackCluster.AddressOf(await cluster.PrepareAsync()));
        var releasedTerms = "--bin 60s --clock wall --partition-by none";
        var options = new ClusterOptions(new DnsEndPoint("127.0.0.1", seed.Port)) { Terms = releasedTerms };
        var released = new ClusterNode(options, new IdleLeader(), (_, _) => { });
        using var system = released.System;
        released.Found();

        var node = await cluster.PrepareAsync();
        await node.LaunchAsync();

        Assert.Equal(1, await node.ExitStatusAsync());
        Assert.Matches($"the cluster runs with {releasedTerms}, and this node with version .*To upgrade", node.Log);
    }

    /// <returns>The hosts of each node, once all ranges run and are spread evenly.</returns>
    private static async Task<int[]> UntilSharedAsync(List<RunningService> nodes)
    {
        int[] hosts = [];
        await nodes[0].UntilAsync("even shares", async () =>
        {
            var statuses = await Task.WhenAll(nodes.Select(node => node.GetAsync("/api/v1/status")));
            var ranges = Array.ConvertAll(statuses, status => status.GetProperty("host_ranges").GetArrayLength());
            hosts = Array.ConvertAll(statuses, status => status.GetProperty("hosts").GetInt32());
            return ranges.Sum() == Ranges && ranges.Max() - ranges.Min() <= 1;
        });
        return hosts;
    }

    private sealed class IdleLeader : ILeader
    {
        public void Lead()
        {
        }

        public Task ResignAsync() => Task.CompletedTask;
    }
}
