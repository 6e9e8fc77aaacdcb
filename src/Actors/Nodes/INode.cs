using Akka.Actor;

namespace Anomaly.Actors.Nodes;

/// <summary>This process among those that share the work. A service on one machine is its own only member.</summary>
public interface INode
{
    ActorSystem System { get; }

    /// <summary>Differs from that of an earlier process at the same address.</summary>
    string Name { get; }

    /// <summary>The names of all members, this one too, oldest first. Empty while it is no member.</summary>
    IReadOnlyList<string> Members { get; }

    bool IsMember => Members.Count > 0;

    /// <summary>Takes what the members send to this one.</summary>
    Switchboard Switchboard { get; }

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
    /// <returns>Takes each <see cref="IPartitionMessage"/> to its partition, and starts that if need be.</returns>
    IActorRef StartPartitions(Func<string, Props> partitionOf);

    /// <summary>Stops this node's partitions with a <see cref="HandOver"/>, and then its actor system.</summary>
    Task LeaveAsync();
}
