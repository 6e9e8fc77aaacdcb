using Akka.Actor;

namespace Anomaly.Actors.Nodes;

/// <summary>
/// The parent actor of the sharded actors on a standalone node. It replaces a shard region of a cluster.
/// </summary>
internal sealed class LocalEntityParent : ReceiveActor
{
    private readonly Dictionary<string, IActorRef> _entities = [];
    private bool _isLeaving;

    public LocalEntityParent(Func<string, Props> entityOf)
    {
        Receive<IEntityMessage>(_ => !_isLeaving, message =>
        {
            if (!_entities.TryGetValue(message.EntityId, out var entity))
            {
                entity = Context.Watch(Context.ActorOf(entityOf(message.EntityId)));
                _entities[message.EntityId] = entity;
            }

            entity.Forward(message);
        });
        Receive<HandOver>(handOver =>
        {
            _isLeaving = true;
            _entities.Values.ToList().ForEach(entity => entity.Tell(handOver));
            StopIfDone();
        });
        Receive<Terminated>(stopped =>
        {
            _entities.Remove(_entities.First(each => each.Value.Equals(stopped.ActorRef)).Key);
            StopIfDone();
        });
    }

    private void StopIfDone()
    {
        if (_isLeaving && _entities.Count == 0)
        {
            Context.Stop(Self);
        }
    }
}
