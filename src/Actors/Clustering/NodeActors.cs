using Akka.Actor;
using Akka.Event;
using Anomaly.Actors.Nodes;

namespace Anomaly.Actors.Clustering;

/// <summary>Receives messages from other nodes, and passes them to this node's message router.</summary>
internal sealed class NodeMessageRouterActor : ReceiveActor
{
    public const string Name = "node";

    public NodeMessageRouterActor(NodeMessageHandlers router) =>
        Receive<INodeMessage>(message => _ = AnswerAsync(router.DispatchAsync(message), Sender));

    private static async Task AnswerAsync(Task<INodeMessage?> handling, IActorRef asker)
    {
        if (await handling is { } answer)
        {
            asker.Tell(answer, ActorRefs.NoSender);
        }
    }
}

/// <summary>The cluster's singleton. The next one starts only when this one has stopped, or its node is gone.</summary>
internal sealed class LeaderActor : ReceiveActor
{
    public LeaderActor(ILeader leader)
    {
        leader.Lead();
        Receive<HandOver>(_ => leader.ResignAsync().PipeTo(Self, success: () => PoisonPill.Instance));
        Receive<Status.Failure>(_ => Context.Stop(Self));
    }
}

/// <summary>Forwards Akka's log events to the application's log.</summary>
internal sealed class LogForwardingActor : ReceiveActor
{
    public LogForwardingActor(Action<string, Exception?> log) =>
        Receive<LogEvent>(entry => log(entry.Message?.ToString() ?? "", entry.Cause));
}
