using Akka.Actor;

namespace Anomaly.Actors.Nodes;

/// <summary>Lets the service run on an implementation of the released <see cref="INode"/>.</summary>
[Obsolete("Only for INode.")]
internal sealed class NodeAdapter(INode node) : IServiceNode
{
    public ActorSystem System => node.System;

    public string Name => node.Name;

    public IReadOnlyList<string> Members => node.Members;

    public bool IsMember => node.IsMember;

    public NodeMessageHandlers Router => node.Switchboard.Router;

    public Task<TAnswer?> AskAsync<TAnswer>(string member, INodeMessage question)
        where TAnswer : class, INodeMessage => node.AskAsync<TAnswer>(member, question);

    public void Tell(string member, INodeMessage message) => node.Tell(member, message);

    public IActorRef StartPartitions(Func<string, Props> partitionOf) => node.StartPartitions(partitionOf);

    /// <summary>The released interface has one shard region, so the ranges stay with their partition.</summary>
    public IActorRef StartRanges(Func<string, Props> rangeOf) =>
        System.ActorOf(Props.Create<LocalEntityParent>(rangeOf));

    public Task LeaveAsync() => node.LeaveAsync();
}
