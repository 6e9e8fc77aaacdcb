using System.Net;
using Akka.Actor;
using Akka.Configuration;
using Akka.Discovery;
using Akka.Discovery.KubernetesApi;

namespace Anomaly.Actors.Clustering;

/// <summary>
/// Asks the Kubernetes API for the running pods, through Akka.Management's discovery. Its cluster bootstrap is not
/// used: it needs a port without authentication, and cannot detect an existing cluster that is unreachable.
/// </summary>
public static class PodList
{
    private static readonly TimeSpan LookupTimeout = TimeSpan.FromSeconds(10);

    /// <exception cref="IOException">The API is unreachable, or rejects the request.</exception>
    public static async Task<IPAddress[]> ReadAsync(ActorSystem system)
    {
        try
        {
            var pods = await Discovery.Get(system).Default.Lookup(AkkaClusterConfig.SystemName, LookupTimeout);
            return [.. pods.Addresses.Select(pod => pod.Address)];
        }
        catch (Exception failure)
        {
            // The client has no common type for its failures.
            throw new IOException(failure.GetBaseException().Message, failure);
        }
    }

    /// <summary>Skips a pod whose "anomaly" container keeps crashing. Otherwise all nodes would wait for it.</summary>
    internal static Config ConfigOf(string selector) => ConfigurationFactory
        .ParseString($$"""
            akka.discovery {
              method = kubernetes-api
              kubernetes-api.pod-label-selector = {{AkkaClusterConfig.Quoted(selector)}}
              kubernetes-api.container-name = anomaly
            }
            """)
        .WithFallback(KubernetesDiscovery.DefaultConfiguration())
        .WithFallback(DiscoveryProvider.DefaultConfiguration());
}
