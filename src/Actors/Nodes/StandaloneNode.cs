using Akka.Actor;

namespace Anomaly.Actors.Nodes;

/// <summary>The service on one machine. It opens no port, and serializes nothing.</summary>
internal sealed class StandaloneNode : IServiceNode
{
    private IActorRef? _partitions;

    public ActorSystem System { get; } = LocalActorSystem.Create();

    public string Name => "local";

    public IReadOnlyList<string> Members => [Name];

    public NodeMessageHandlers Router { get; } = new();

    public async Task<TAnswer?> AskAsync<TAnswer>(string member, INodeMessage question)
        where TAnswer : class, INodeMessage => (TAnswer?)await Router.DispatchAsync(question);

    public void Tell(string member, INodeMessage message) => _ = Router.DispatchAsync(message);

    public IActorRef StartPartitions(Func<string, Props> partitionOf) =>
        _partitions = System.ActorOf(Props.Create<StandalonePartitionParent>(partitionOf), "partitions");

    public async Task LeaveAsync()
    {
        if (_partitions is not null)
        {
            var stopped = _partitions.WatchAsync();
            _partitions.Tell(HandOver.Instance, ActorRefs.NoSender);
            await stopped;
        }

        _ = System.Terminate();
    }
}
