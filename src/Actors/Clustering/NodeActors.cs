using Akka.Actor;
using Akka.Event;
using Anomaly.Actors.Nodes;

namespace Anomaly.Actors.Clustering;

/// <summary>Where the other nodes' messages arrive.</summary>
internal sealed class SwitchboardActor : ReceiveActor
{
    public const string Name = "node";

    public SwitchboardActor(Switchboard switchboard) =>
        Receive<INodeMessage>(message => _ = AnswerAsync(switchboard.HandleAsync(message), Sender));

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

internal sealed class LogActor : ReceiveActor
{
    public LogActor(Action<string, Exception?> log) =>
        Receive<LogEvent>(entry => log(entry.Message?.ToString() ?? "", entry.Cause));
}
