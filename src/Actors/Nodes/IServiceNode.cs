using Akka.Actor;

namespace Anomaly.Actors.Nodes;

/// <summary>This process as a member of the cluster. On one machine it is the only member.</summary>
internal interface IServiceNode
{
    ActorSystem System { get; }

    /// <summary>Differs from that of an earlier process at the same address.</summary>
    string Name { get; }

    /// <summary>The names of all members, including this one, oldest first. Empty while it is not a member.</summary>
    IReadOnlyList<string> Members { get; }

    bool IsMember => Members.Count > 0;

    /// <summary>Routes the messages that members send to this node.</summary>
    NodeMessageHandlers Router { get; }

    /// <returns>Null if no answer comes within a few seconds.</returns>
    Task<TAnswer?> AskAsync<TAnswer>(string member, INodeMessage question)
        where TAnswer : class, INodeMessage;

    /// <summary>The message may get lost.</summary>
    void Tell(string member, INodeMessage message);

    void TellOthers(INodeMessage message)
    {
        foreach (var member in Members.Where(member => member != Name))
        {
            Tell(member, message);
        }
    }

    /// <summary>To be called once.</summary>
    /// <returns>
    /// An actor that routes each <see cref="IPartitionMessage"/> to its partition, and starts the partition if needed.
    /// </returns>
    IActorRef StartPartitions(Func<string, Props> partitionOf);

    /// <summary>The same for the ranges of host groups.</summary>
    IActorRef StartRanges(Func<string, Props> rangeOf);

    /// <summary>Stops this node's sharded actors with a <see cref="HandOver"/>, and then its actor system.</summary>
    Task LeaveAsync();
}
