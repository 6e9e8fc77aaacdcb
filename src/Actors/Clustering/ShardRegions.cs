using System.Globalization;
using Akka.Actor;
using Akka.Cluster.Sharding;
using Anomaly.Actors.HostGroups;
using Anomaly.Actors.Nodes;
using Anomaly.Core;

namespace Anomaly.Actors.Clustering;

/// <summary>Spreads the partitions, and the ranges of host groups, over the nodes that detect.</summary>
internal static class ShardRegions
{
    /// <summary>Fixed, because all nodes must agree on it. Enough for some twenty nodes.</summary>
    private const int PartitionShards = 256;

    public static IActorRef StartPartitions(ActorSystem system, Func<string, Props> partitionOf, bool detects) =>
        Start(system, "partitions", partitionOf, new Extractor(ShardOfPartition), detects);

    /// <summary>Each range is a shard, so that the nodes get equal numbers of them.</summary>
    public static IActorRef StartRanges(ActorSystem system, Func<string, Props> rangeOf, bool detects) =>
        Start(system, "host-groups", rangeOf, new Extractor(id => RangeId.Parse(id).Number), detects);

    private static int ShardOfPartition(string name) =>
        (int)(name.Aggregate(0UL, (state, character) => StableHash.Combine(state, character)) % PartitionShards);

    private static IActorRef Start(
        ActorSystem system, string typeName, Func<string, Props> entityOf, Extractor extractor, bool detects)
    {
        var sharding = ClusterSharding.Get(system);
        var settings = ClusterShardingSettings.Create(system);
        var allocation = sharding.DefaultShardAllocationStrategy(settings);
        return detects
            ? sharding.Start(typeName, entityOf, settings, extractor, allocation, HandOver.Instance)
            : sharding.StartProxy(typeName, settings.Role, extractor);
    }

    private sealed class Extractor(Func<string, int> shardOf) : IMessageExtractor
    {
        public string? EntityId(object message) => (message as IEntityMessage)?.EntityId;

        public object EntityMessage(object message) => message;

        public string? ShardId(object message) => EntityId(message) is { } id ? ShardId(id, message) : null;

        public string ShardId(string entityId, object? messageHint = null) =>
            shardOf(entityId).ToString(CultureInfo.InvariantCulture);
    }
}
