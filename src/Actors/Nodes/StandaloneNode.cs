using Akka.Actor;

namespace Anomaly.Actors.Nodes;

/// <summary>The service on one machine. It opens no port, and serializes nothing.</summary>
internal sealed class StandaloneNode : IServiceNode
{
    private IActorRef? _partitions;
    private IActorRef? _ranges;

    public ActorSystem System { get; } = LocalActorSystem.Create();

    public string Name => "local";

    public IReadOnlyList<string> Members => [Name];

    public NodeMessageHandlers Router { get; } = new();

    public async Task<TAnswer?> AskAsync<TAnswer>(string member, INodeMessage question)
        where TAnswer : class, INodeMessage => (TAnswer?)await Router.DispatchAsync(question);

    public void Tell(string member, INodeMessage message) => _ = Router.DispatchAsync(message);

    public IActorRef StartPartitions(Func<string, Props> partitionOf) =>
        _partitions = System.ActorOf(Props.Create<LocalEntityParent>(partitionOf), "partitions");

    public IActorRef StartRanges(Func<string, Props> rangeOf) =>
        _ranges = System.ActorOf(Props.Create<LocalEntityParent>(rangeOf), "ranges");

    public async Task LeaveAsync()
    {
        // The partitions stop first, because their last round needs the ranges.
        foreach (var parent in new[] { _partitions, _ranges }.OfType<IActorRef>())
        {
            var stopped = parent.WatchAsync();
            parent.Tell(HandOver.Instance, ActorRefs.NoSender);
            await stopped;
        }

        _ = System.Terminate();
    }
}
