using Anomaly.Actors.Clustering;
using Anomaly.Host.Service;
using Anomaly.Host.Terminal;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Clustering;

/// <summary>Joins the cluster, tells who comes and goes, and ends the service when it is no member any more.</summary>
internal sealed class Membership(
    ClusterNode node,
    ClusterOptions options,
    Register register,
    Joining joining,
    IHostApplicationLifetime lifetime,
    TimeProvider time,
    ILogger<Membership> log) : BackgroundService
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);

    private Dictionary<string, ClusterMember> _known = [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(stoppingToken, lifetime.ApplicationStopping);
        await lifetime.WhenStartedAsync(stop.Token);

        // Each ends only by an exception.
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

            Look(node.Everyone);
        }
    }

    private async Task JoinAndRegisterAsync(CancellationToken stop)
    {
        await joining.RunAsync(stop);
        using var timer = new PeriodicTimer(Register.RenewEvery, time);
        do
        {
            if (node.IsUp && options.Roles.Contains(Role.Detect))
            {
                await register.WriteAsync(node.Everyone.Select(member => member.Address), stop);
            }
        }
        while (await timer.WaitForNextTickAsync(stop));
    }

    private void Look(IReadOnlyList<ClusterMember> members)
    {
        if (members is [var oldest, ..] && oldest.Terms != options.Terms)
        {
            throw new CommandException(
                ExitStatus.Failed,
                $"the cluster runs with {oldest.Terms}, and this node with {options.Terms}; all nodes must agree");
        }

        foreach (var member in members.Where(member => _known.GetValueOrDefault(member.Name)?.Status != member.Status))
        {
            var level = member.Status is "unreachable" or "down" ? LogLevel.Warning : LogLevel.Information;
            log.Log(level, "Node {Address} is {Status}", member.Address, member.Status);
        }

        var now = members.ToDictionary(member => member.Name);
        foreach (var gone in _known.Values.Where(member => !now.ContainsKey(member.Name)))
        {
            log.LogInformation("Node {Address} is no member any more", gone.Address);
        }

        _known = now;
    }
}
