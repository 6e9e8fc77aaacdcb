using System.Net;
using Anomaly.Actors.Clustering;
using Anomaly.Host.Service;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Clustering;

/// <summary>Finds the cluster among the seeds or the pods. The first of those founds it, if none is running.</summary>
internal sealed class Joining(
    ClusterNode node,
    ClusterOptions options,
    Register register,
    LiveSettings settings,
    TimeProvider time,
    ILogger<Joining> log)
{
    /// <summary>Longer than the members take to renew the register.</summary>
    private static readonly TimeSpan BetweenAttempts = TimeSpan.FromSeconds(4);

    private List<DnsEndPoint> _asked = [];
    private string? _obstacle;

    public async Task RunAsync(CancellationToken stop)
    {
        for (var isFirstAttempt = true; node.Everyone.Count == 0; isFirstAttempt = false)
        {
            var seeds = await SeedsAsync();
            var (registered, areRunning) = await register.ReadAsync(stop);

            // The address of a pod that is gone may be any other pod's by now.
            var remembered = options.Pods is null ? registered.Select(ClusterSettings.ParseAddress) : [];
            var others = seeds.Union(remembered).Except([options.Address]).ToList();

            // The others have their turn first, and a pod's siblings may be just about to appear.
            var hasAsked = isFirstAttempt ? others.Count == 0 && options.Pods is null : others.SequenceEqual(_asked);
            var mayFound = options.Address.Equals(seeds is [var first, ..] ? first : null)
                && options.Roles.Contains(Role.Detect);
            var isElsewhere = areRunning && !registered.SequenceEqual([ClusterSettings.TextOf(options.Address)]);
            if (mayFound && hasAsked && !isElsewhere && node.Everyone.Count == 0)
            {
                log.LogInformation("Founding a cluster, as there is none");
                node.Found();
                return;
            }

            Ask(others);
            await Task.Delay(BetweenAttempts, time, stop);
        }
    }

    private void Ask(List<DnsEndPoint> others)
    {
        if (others.Count > 0 && !others.SequenceEqual(_asked))
        {
            var names = string.Join(", ", others.Select(ClusterSettings.TextOf));
            log.LogInformation("Looking for the cluster at {Seeds}", names);
            node.Join(others);
        }

        _asked = others;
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
            _obstacle = null;
            return [.. hosts.Order(StringComparer.Ordinal).Select(host => new DnsEndPoint(host, options.Address.Port))];
        }
        catch (IOException failure)
        {
            var obstacle = $"The Kubernetes API does not list the pods: {failure.Message}";
            log.Log(obstacle == _obstacle ? LogLevel.Debug : LogLevel.Warning, "{Obstacle}", obstacle);
            _obstacle = obstacle;
            return [];
        }
    }
}
