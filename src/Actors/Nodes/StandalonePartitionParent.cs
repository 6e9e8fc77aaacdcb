using Akka.Actor;

namespace Anomaly.Actors.Nodes;

/// <summary>
/// The parent actor of the partitions on a standalone node. It replaces the shard region of a cluster.
/// </summary>
internal sealed class StandalonePartitionParent : ReceiveActor
{
    private readonly Dictionary<string, IActorRef> _partitions = [];
    private bool _isLeaving;

    public StandalonePartitionParent(Func<string, Props> partitionOf)
    {
        Receive<IPartitionMessage>(_ => !_isLeaving, message =>
        {
            if (!_partitions.TryGetValue(message.Partition, out var partition))
            {
                partition = Context.Watch(Context.ActorOf(partitionOf(message.Partition)));
                _partitions[message.Partition] = partition;
            }

            partition.Forward(message);
        });
        Receive<HandOver>(handOver =>
        {
            _isLeaving = true;
            _partitions.Values.ToList().ForEach(partition => partition.Tell(handOver));
            StopIfDone();
        });
        Receive<Terminated>(stopped =>
        {
            _partitions.Remove(_partitions.First(each => each.Value.Equals(stopped.ActorRef)).Key);
            StopIfDone();
        });
    }

    private void StopIfDone()
    {
        if (_isLeaving && _partitions.Count == 0)
        {
            Context.Stop(Self);
        }
    }
}
