using Anomaly.EndToEnd.Tests.Service;

namespace Anomaly.EndToEnd.Tests.Cluster;

public sealed class RollingRestartTests
{
    private const int BinSeconds = 5;

    [PostgresFact]
    public async Task Every_record_and_all_that_was_learned_outlast_a_restart_of_each_node_and_then_of_all()
    {
        await using var cluster = new LoopbackCluster(
            "--bin", $"{BinSeconds}s", "--lateness", "5s", "--methods", "hosts");
        var first = await cluster.PrepareAsync("--history", SampleFixture.FlowsPath);
        await first.StartAsync();

        // From here on, what was learned can only come from the store.
        first.Arguments.RemoveRange(first.Arguments.IndexOf("--history"), 2);
        await cluster.AddAsync("ingest,detect", "ingest,detect");
        var serving = cluster.Nodes.ToArray();
        var turn = 0;
        var load = LiveExporter.Background(() => Next(serving, ++turn).Flows, perSecond: 5000);
        using (load)
        {
            foreach (var node in cluster.Nodes)
            {
                await node.UntilAsync("flows", async () => (await node.StatusAsync("records")).GetInt64() > 1000);

                // As a load balancer does, when a pod is about to stop.
                serving = [.. cluster.Nodes.Except([node])];
                await Task.Delay(300);
                Assert.True(await node.StopAsync() == 0, node.Log);
                await node.StartAsync();
                serving = [.. cluster.Nodes];
            }
        }

        var statuses = await Task.WhenAll(cluster.Nodes.Select(node => node.StopAsync()));
        Assert.All(statuses, status => Assert.Equal(0, status));
        var reader = await cluster.Nodes[0].StartAsync();

        var series = await reader.GetAsync("/api/v1/series?since=20m&points=1000");
        var evaluated = series.GetProperty("points").EnumerateArray()
            .Sum(point => (long)Math.Round(point.GetProperty("mean").GetProperty("flows").GetDouble() * BinSeconds));
        Assert.True(load.Sent == evaluated, $"{load.Sent} sent, {evaluated} judged:\n{cluster.Logs}");
        await reader.UntilAsync(
            "the partition", async () => (await reader.StatusAsync("partitions")).GetArrayLength() > 0);
        Assert.Equal(0, (await reader.StatusAsync("partitions"))[0].GetProperty("warm_up_bins_left").GetInt32());
        Assert.DoesNotContain("could not be", cluster.Logs, StringComparison.Ordinal);
    }

    private static RunningService Next(RunningService[] nodes, int turn) => nodes[turn % nodes.Length];
}
