using System.Net;
using Akka.Actor;
using Akka.Configuration;
using Akka.Discovery;
using Akka.Discovery.KubernetesApi;

namespace Anomaly.Actors.Clustering;

/// <summary>
/// Asks the Kubernetes API for the running pods, through Akka.Management's discovery. Its bootstrap is not used: that
/// needs a port without authentication, and knows nothing of a cluster that it cannot reach.
/// </summary>
public static class PodList
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    /// <exception cref="IOException">The API is out of reach, or refuses.</exception>
    public static async Task<IPAddress[]> ReadAsync(ActorSystem system)
    {
        try
        {
            var pods = await Discovery.Get(system).Default.Lookup(ClusterConfig.SystemName, Patience);
            return [.. pods.Addresses.Select(pod => pod.Address)];
        }
        catch (Exception failure)
        {
            // The client has no common type for its failures.
            throw new IOException(failure.GetBaseException().Message, failure);
        }
    }

    /// <summary>A pod whose container of this name keeps crashing is left out, or all would wait for it.</summary>
    internal static Config ConfigOf(string selector) => ConfigurationFactory
        .ParseString($$"""
            akka.discovery {
              method = kubernetes-api
              kubernetes-api.pod-label-selector = {{ClusterConfig.Quoted(selector)}}
              kubernetes-api.container-name = anomaly
            }
            """)
        .WithFallback(KubernetesDiscovery.DefaultConfiguration())
        .WithFallback(DiscoveryProvider.DefaultConfiguration());
}
