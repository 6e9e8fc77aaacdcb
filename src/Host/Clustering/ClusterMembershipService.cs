using Anomaly.Actors.Clustering;
using Anomaly.Host.Terminal;
using Anomaly.Storage.Incidents;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Clustering;

/// <summary>
/// Joins the cluster, logs membership changes, and stops the service when this node is no longer a member.
/// </summary>
internal sealed class ClusterMembershipService(
    ClusterNode node,
    ClusterOptions options,
    StoredClusterMembers registry,
    ClusterJoiner joiner,
    IHostApplicationLifetime lifetime,
    TimeProvider time,
    ILogger<ClusterMembershipService> log) : BackgroundService
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);

    private Dictionary<string, ClusterMember> _known = [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(stoppingToken, lifetime.ApplicationStopping);
        await lifetime.WhenStartedAsync(stop.Token);

        // Both tasks end only by throwing.
        var ended = await Task.WhenAny(WatchAsync(stop.Token), JoinAndRegisterAsync(stop.Token));
        await ended;
    }

    private async Task WatchAsync(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(Tick, time);
        while (await timer.WaitForNextTickAsync(stop))
        {
            if (node.IsCutOff)
            {
                throw new CommandException(
                    ExitStatus.Failed,
                    "this node was cut off from the majority of the cluster, and has stopped; restart it to rejoin");
            }

            CheckMembers(node.Everyone);
        }
    }

    private async Task JoinAndRegisterAsync(CancellationToken stop)
    {
        await joiner.RunAsync(stop);
        using var timer = new PeriodicTimer(StoredClusterMembers.RenewInterval, time);
        do
        {
            if (node.IsUp && options.Roles.Contains(Role.Detect))
            {
                await registry.WriteAsync(node.Everyone.Select(member => member.Address), stop);
            }
        }
        while (await timer.WaitForNextTickAsync(stop));
    }

    private void CheckMembers(IReadOnlyList<ClusterMember> members)
    {
        if (members is [var oldest, ..] && oldest.Terms != options.Terms)
        {
            throw new CommandException(
                ExitStatus.Failed,
                $"the cluster runs with {oldest.Terms}, and this node with {options.Terms}; all nodes must agree. "
                + "To upgrade or to change these settings, stop every node before you start the first");
        }

        foreach (var member in members.Where(member => _known.GetValueOrDefault(member.Name)?.Status != member.Status))
        {
            var level = member.Status is "unreachable" or "down" ? LogLevel.Warning : LogLevel.Information;
            log.Log(level, "Node {Address} is {Status}", member.Address, member.Status);
        }

        var now = members.ToDictionary(member => member.Name);
        foreach (var gone in _known.Values.Where(member => !now.ContainsKey(member.Name)))
        {
            log.LogInformation("Node {Address} is no longer a member", gone.Address);
        }

        _known = now;
    }
}
