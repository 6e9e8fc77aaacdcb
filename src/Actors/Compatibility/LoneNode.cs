using Akka.Actor;

namespace Anomaly.Actors.Nodes;

/// <summary>The released name of <see cref="StandaloneNode"/>.</summary>
[Obsolete("The nodes' messages are an internal detail of the service.")]
public sealed class LoneNode : INode
{
    private readonly StandaloneNode _node = new();

    public ActorSystem System => _node.System;

    public string Name => _node.Name;

    public IReadOnlyList<string> Members => _node.Members;

    public Switchboard Switchboard => field ??= new(_node.Router);

    public Task<TAnswer?> AskAsync<TAnswer>(string member, INodeMessage question)
        where TAnswer : class, INodeMessage => _node.AskAsync<TAnswer>(member, question);

    public void Tell(string member, INodeMessage message) => _node.Tell(member, message);

    public IActorRef StartPartitions(Func<string, Props> partitionOf) => _node.StartPartitions(partitionOf);

    public Task LeaveAsync() => _node.LeaveAsync();
}
