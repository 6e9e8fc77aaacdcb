using System.Text.Json;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Cluster.Sharding;
using Akka.Cluster.Tools.Singleton;
using Akka.Configuration;
using Anomaly.Core;

namespace Anomaly.Actors.Clustering;

/// <summary>The Akka settings in which a cluster differs from the defaults, with the reasons.</summary>
internal static class AkkaClusterConfig
{
    public const string SystemName = "anomaly";

    /// <summary>Large enough for the summary of one bin (at most 2 MB), or of many small bins.</summary>
    public const int FrameBytes = 4 << 20;

    /// <summary>
    /// Prefix of the Akka role that carries the settings all nodes must share. Akka gossips roles to every member.
    /// </summary>
    public const string SharedSettingsRole = "terms-";

    private static readonly string FixedHocon = $$"""
        akka {
          # The node subscribes its own logger. Akka's would write to standard output.
          loggers = []
          loglevel = WARNING
          stdout-loglevel = OFF
          log-dead-letters = off
          actor.provider = cluster

          coordinated-shutdown {
            run-by-clr-shutdown-hook = off
            phases.cluster-sharding-shutdown-region.timeout = 20s
          }

          remote {
            retry-gate-closed-for = 1s
            dot-netty.tcp {
              maximum-frame-size = {{FrameBytes}}b
              connection-timeout = 5s
            }
          }

          cluster {
            seed-node-timeout = 1s
            retry-unsuccessful-join-after = 3s
            allow-weakly-up-members = off
            gossip-interval = 500ms
            leader-actions-interval = 500ms
            unreachable-nodes-reaper-interval = 500ms

            # A crash is noticed in 4 s, decided on in 7 and taken over in 3. So short a margin is safe, because
            # a minority sends nothing out: see ClusterNode.HasMajorityAsync.
            down-removal-margin = 3s
            split-brain-resolver {
              stable-after = 7s
              down-all-when-unstable = 30s
              keep-majority.role = detect
            }

            singleton.hand-over-retry-interval = 500ms
            singleton.min-number-of-hand-over-retries = 40

            sharding {
              role = detect
              state-store-mode = ddata
              distributed-data.durable.keys = []
              passivate-idle-entity-after = off
              retry-interval = 500ms
              # Wake-ups are resent every second, and samples expire quickly, so a small buffer is enough.
              buffer-size = 1000
              least-shard-allocation-strategy.rebalance-absolute-limit = 16
            }
          }
        }
        """;

    public static ActorSystemSetup SetupOf(ClusterOptions options)
    {
        var config = ConfigurationFactory.ParseString(NodeHoconOf(options))
            .WithFallback(FixedHocon)
            .WithFallback(NodeSerializer.Hocon)
            .WithFallback(options.Pods is { } selector ? PodList.ConfigOf(selector) : Config.Empty)
            .WithFallback(ClusterSharding.DefaultConfig())
            .WithFallback(ClusterSingleton.DefaultConfig());
        var setup = ActorSystemSetup.Create(BootstrapSetup.Create().WithConfig(config));
        return options.Certificates is { } certificates ? setup.And(certificates.Setup()) : setup;
    }

    /// <summary>A JSON string is a HOCON string too.</summary>
    public static string Quoted<T>(T value) => JsonSerializer.Serialize(value);

    private static string NodeHoconOf(ClusterOptions options)
    {
        var roles = options.Roles.Select(WireName.Of).Append(SharedSettingsRole + options.Terms);
        return $$"""
            akka.remote.dot-netty.tcp {
              hostname = {{Quoted(options.Address.Host)}}
              port = {{options.Address.Port}}
              enable-ssl = {{Quoted(options.Certificates is not null)}}
            }
            akka.cluster.roles = {{Quoted(roles)}}
            """;
    }
}
