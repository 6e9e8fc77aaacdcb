using System.Net;
using Anomaly.Actors.Clustering;
using Anomaly.Host.Service;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Clustering;

/// <summary>
/// Joins the cluster through the seed nodes or Kubernetes pods. If no cluster is running, the first seed or pod starts
/// one.
/// </summary>
internal sealed class ClusterJoiner(
    ClusterNode node,
    ClusterOptions options,
    StoredClusterMembers registry,
    LiveSettings settings,
    TimeProvider time,
    ILogger<ClusterJoiner> log)
{
    /// <summary>Longer than the interval at which members renew the node registry.</summary>
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(4);

    private List<DnsEndPoint> _contactedSeeds = [];
    private string? _problem;

    public async Task RunAsync(CancellationToken stop)
    {
        for (var isFirstAttempt = true; node.Everyone.Count == 0; isFirstAttempt = false)
        {
            var seeds = await SeedsAsync();
            var (registered, areRunning) = await registry.ReadAsync(stop);

            // Ignore registered addresses in Kubernetes: a deleted pod's address may now belong to any other pod.
            var remembered = options.Pods is null ? registered.Select(ClusterSettings.ParseAddress) : [];
            var others = seeds.Union(remembered).Except([options.Address]).ToList();

            // Try to join the other nodes before starting a cluster. Other pods may also be about to appear.
            var hasAsked = isFirstAttempt
                ? others.Count == 0 && options.Pods is null
                : others.SequenceEqual(_contactedSeeds);
            var mayFound = options.Address.Equals(seeds is [var first, ..] ? first : null)
                && options.Roles.Contains(Role.Detect);
            var isElsewhere = areRunning && !registered.SequenceEqual([ClusterSettings.TextOf(options.Address)]);
            if (mayFound && hasAsked && !isElsewhere && node.Everyone.Count == 0)
            {
                log.LogInformation("Creating a new cluster, because none was found");
                node.Found();
                return;
            }

            RequestJoin(others);
            await Task.Delay(RetryInterval, time, stop);
        }
    }

    private void RequestJoin(List<DnsEndPoint> others)
    {
        if (others.Count > 0 && !others.SequenceEqual(_contactedSeeds))
        {
            var names = string.Join(", ", others.Select(ClusterSettings.TextOf));
            log.LogInformation("Looking for the cluster at {Seeds}", names);
            node.Join(others);
        }

        _contactedSeeds = others;
    }

    private async Task<IReadOnlyList<DnsEndPoint>> SeedsAsync()
    {
        if (options.Pods is null)
        {
            return settings.AtStart.Get(ClusterSettings.Seeds) is [_, ..] seeds ? seeds : [options.Address];
        }

        try
        {
            var hosts = (await PodList.ReadAsync(node.System)).Select(pod => pod.ToString());
            _problem = null;
            return [.. hosts.Order(StringComparer.Ordinal).Select(host => new DnsEndPoint(host, options.Address.Port))];
        }
        catch (IOException failure)
        {
            var problem = $"The Kubernetes API does not list the pods: {failure.Message}";
            log.Log(problem == _problem ? LogLevel.Debug : LogLevel.Warning, "{Obstacle}", problem);
            _problem = problem;
            return [];
        }
    }
}
