using Anomaly.EndToEnd.Tests.Service;

namespace Anomaly.EndToEnd.Tests.Cluster;

/// <summary>Real nodes on loopback ports, with their PostgreSQL. The first node is the only seed.</summary>
internal sealed class LoopbackCluster(params string[] arguments) : IAsyncDisposable
{
    private readonly string _seed = $"127.0.0.1:{FreePort.Next()}";
    private string? _store;

    public PostgresServer Postgres { get; } = new();

    public List<RunningService> Nodes { get; } = [];

    public string Logs => string.Join("\n--\n", Nodes.Select(node => node.Log));

    public static string AddressOf(RunningService node) => node.Variables["ANOMALY_CLUSTER"];

    public static Task UntilUpAsync(RunningService node, int members) => node.UntilAsync(
        $"{members} members",
        async () => (await node.StatusAsync("members")).EnumerateArray()
            .Select(member => member.Text("status"))
            .SequenceEqual(Enumerable.Repeat("up", members)));

    /// <summary>A node that has not been started.</summary>
    public async Task<RunningService> PrepareAsync(params string[] own)
    {
        var node = new RunningService([.. arguments, .. own, "--seed", _seed]);
        node.Variables["ANOMALY_STORE"] = _store ??= await Postgres.NewDatabaseAsync();
        node.Variables["ANOMALY_CLUSTER"] = Nodes.Count == 0 ? _seed : $"127.0.0.1:{FreePort.Next()}";
        Nodes.Add(node);
        return node;
    }

    /// <summary>Starts a node for each of these values of --roles, and waits until all nodes know them.</summary>
    public async Task AddAsync(params string[] roles)
    {
        foreach (var own in roles)
        {
            await (await PrepareAsync("--roles", own)).LaunchAsync();
        }

        foreach (var node in Nodes)
        {
            await node.UntilReadyAsync();
            await UntilUpAsync(node, Nodes.Count);
        }
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var node in Nodes)
        {
            await node.DisposeAsync();
        }

        await Postgres.DisposeAsync();
    }
}
