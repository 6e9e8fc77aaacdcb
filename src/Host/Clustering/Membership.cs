using Anomaly.Actors.Clustering;
using Anomaly.Host.Commands;
using Anomaly.Host.Service;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Clustering;

/// <summary>Joins the cluster, tells who comes and goes, and ends the service when it is no member any more.</summary>
internal sealed class Membership(
    ClusterNode node,
    ClusterOptions options,
    Register register,
    LiveSettings settings,
    IHostApplicationLifetime lifetime,
    TimeProvider time,
    ILogger<Membership> log) : BackgroundService
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan WaitForSeeds = TimeSpan.FromSeconds(4);

    private Dictionary<string, ClusterMember> _known = [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(stoppingToken, lifetime.ApplicationStopping);
        await Task.Delay(Timeout.Infinite, lifetime.ApplicationStarted)
            .WaitAsync(stop.Token)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await (options.Discovery is null ? JoinSeedsAsync(stop.Token) : node.DiscoverAsync());
        var registering = KeepRegisterAsync(stop.Token);
        using var timer = new PeriodicTimer(Tick, time);
        while (await timer.WaitForNextTickAsync(stop.Token))
        {
            if (node.IsCutOff)
            {
                throw new CommandException(
                    ExitStatus.Failed,
                    "this node was cut off from the majority of the cluster, and has stopped; start it again to rejoin");
            }

            Look(node.Everyone);
        }

        await registering;
    }

    private async Task JoinSeedsAsync(CancellationToken stop)
    {
        var seeds = settings.AtStart.Get(ClusterSettings.Seeds);
        var (registered, _) = await register.ReadAsync(stop);
        var others = seeds.Union(registered.Select(ClusterSettings.ParseAddress)).Except([options.Address]).ToList();
        if (others.Count > 0)
        {
            log.LogInformation("Joining the cluster at {Seeds}", string.Join(", ", others.Select(ClusterSettings.TextOf)));
            node.Join(others);
        }

        var mayFound = (seeds.Count == 0 || seeds[0].Equals(options.Address)) && options.Roles.Contains(Role.Detect);
        while (mayFound && others.Count > 0)
        {
            await Task.Delay(WaitForSeeds, time, stop);
            if (node.Everyone.Count > 0)
            {
                return;
            }

            if (!(await register.ReadAsync(stop)).AreRunning)
            {
                break;
            }
        }

        if (mayFound)
        {
            log.LogInformation("Founding a cluster, as there is none");
            node.Found();
        }
    }

    private async Task KeepRegisterAsync(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(Register.RenewEvery, time);
        while (await timer.WaitForNextTickAsync(stop))
        {
            if (node.IsUp && options.Roles.Contains(Role.Detect))
            {
                await register.WriteAsync(node.Everyone.Select(member => member.Address), stop);
            }
        }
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
