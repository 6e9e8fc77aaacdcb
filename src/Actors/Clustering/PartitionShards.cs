using System.Globalization;
using Akka.Actor;
using Akka.Cluster.Sharding;
using Anomaly.Actors.Nodes;
using Anomaly.Core;

namespace Anomaly.Actors.Clustering;

/// <summary>Spreads the partitions over the nodes that detect.</summary>
internal sealed class PartitionShards : IMessageExtractor
{
    /// <summary>Fixed, because all nodes must agree on it. Enough for some twenty nodes.</summary>
    private const int Shards = 256;

    private const string TypeName = "partitions";

    public static IActorRef Start(ActorSystem system, Func<string, Props> partitionOf, bool detects)
    {
        var sharding = ClusterSharding.Get(system);
        var settings = ClusterShardingSettings.Create(system);
        return detects
            ? sharding.Start(
                TypeName,
                partitionOf,
                settings,
                new PartitionShards(),
                sharding.DefaultShardAllocationStrategy(settings),
                HandOver.Instance)
            : sharding.StartProxy(TypeName, settings.Role, new PartitionShards());
    }

    public string? EntityId(object message) => (message as IPartitionMessage)?.Partition;

    public object EntityMessage(object message) => message;

    public string? ShardId(object message) => EntityId(message) is { } partition ? ShardId(partition, message) : null;

    public string ShardId(string entityId, object? messageHint = null)
    {
        var hash = entityId.Aggregate(0UL, (state, character) => StableHash.Combine(state, character));
        return (hash % Shards).ToString(CultureInfo.InvariantCulture);
    }
}
