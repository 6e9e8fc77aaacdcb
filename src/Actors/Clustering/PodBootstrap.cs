using Akka.Actor;
using Akka.Configuration;
using Akka.Discovery;
using Akka.Discovery.KubernetesApi;
using Akka.Management.Cluster.Bootstrap;
using Akka.Management.Dsl;
using static Anomaly.Actors.Clustering.ClusterConfig;

namespace Anomaly.Actors.Clustering;

/// <summary>Joins, or founds, the cluster of the pods that the Kubernetes API lists.</summary>
internal static class PodBootstrap
{
    /// <summary>The management port has no authentication, so it serves nothing but the list of seeds.</summary>
    public static Config ConfigOf(ClusterOptions options, PodDiscovery discovery) => ConfigurationFactory
        .ParseString($$"""
            akka.discovery {
              method = kubernetes-api
              kubernetes-api.pod-label-selector = {{Quoted(discovery.Selector)}}
            }
            akka.management {
              http {
                hostname = {{Quoted(options.Address.Host)}}
                port = {{discovery.Port}}
                routes.remote-address = ""
                routes.cluster-client-receptionist = ""
              }
              cluster.bootstrap {
                new-cluster-enabled = {{Quoted(options.Roles.Contains(Role.Detect))}}
                contact-point-discovery {
                  service-name = {{SystemName}}
                  required-contact-point-nr = {{discovery.Quorum}}
                  stable-margin = 3s
                  resolve-timeout = 10s
                }
                contact-point.probe-interval = 1s
                contact-point.probing-failure-timeout = 10s
              }
            }
            """)
        .WithFallback(KubernetesDiscovery.DefaultConfiguration())
        .WithFallback(DiscoveryProvider.DefaultConfiguration())
        .WithFallback(ClusterBootstrap.DefaultConfiguration())
        .WithFallback(AkkaManagementProvider.DefaultConfiguration());

    public static async Task StartAsync(ActorSystem system)
    {
        await AkkaManagement.Get(system).Start();
        await ClusterBootstrap.Get(system).Start();
    }
}
