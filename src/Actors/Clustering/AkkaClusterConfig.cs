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
          # The default of 10 ms costs an idle node more CPU than anything else does.
          scheduler.tick-duration = 50ms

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
            gossip-interval = 300ms
            leader-actions-interval = 200ms
            unreachable-nodes-reaper-interval = 200ms
            failure-detector.heartbeat-interval = 300ms
            failure-detector.acceptable-heartbeat-pause = 2500ms

            # Silence is noticed in 3 s. A crashed process is then removed at once (see CrashedNodeRemover), and any
            # other node after 9 s more. So short a margin is safe, because a minority sends nothing out: see
            # ClusterNode.HasMajorityAsync.
            down-removal-margin = 500ms
            split-brain-resolver {
              stable-after = 9s
              # Nodes that are starved of CPU come and go for as long as that lasts, and must not all stop.
              down-all-when-unstable = off
              keep-majority.role = detect
            }

            singleton.hand-over-retry-interval = 500ms
            singleton.min-number-of-hand-over-retries = 40

            sharding {
              role = detect
              state-store-mode = ddata
              distributed-data.durable.keys = []
              passivate-idle-entity-after = off
              retry-interval = 250ms
              rebalance-interval = 2s
              # Wake-ups are resent every second, and samples expire quickly, so a small buffer is enough.
              buffer-size = 1000
              least-shard-allocation-strategy.rebalance-absolute-limit = 16
              least-shard-allocation-strategy.rebalance-relative-limit = 1.0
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
