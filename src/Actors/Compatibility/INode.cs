using Akka.Actor;

namespace Anomaly.Actors.Nodes;

/// <summary>The released form of <see cref="IServiceNode"/>.</summary>
[Obsolete("The nodes' messages are an internal detail of the service.")]
public interface INode
{
    ActorSystem System { get; }

    string Name { get; }

    IReadOnlyList<string> Members { get; }

    bool IsMember => Members.Count > 0;

    Switchboard Switchboard { get; }

    Task<TAnswer?> AskAsync<TAnswer>(string member, INodeMessage question)
        where TAnswer : class, INodeMessage;

    void Tell(string member, INodeMessage message);

    void TellOthers(INodeMessage message) => ((IServiceNode)new NodeAdapter(this)).TellOthers(message);

    IActorRef StartPartitions(Func<string, Props> partitionOf);

    Task LeaveAsync();
}
