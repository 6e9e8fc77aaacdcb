using Akka.Actor;

namespace Anomaly.Actors;

/// <summary>
/// An actor that is never restarted, because it would have lost its bins or models and the result would be silently
/// wrong. Its owner is told instead.
/// </summary>
internal abstract class OwnedActor(Action<Exception> fail) : ReceiveActor
{
    protected override SupervisorStrategy SupervisorStrategy() => new AllForOneStrategy(cause =>
    {
        fail(cause);
        return Directive.Stop;
    });

    protected override void PreRestart(Exception reason, object message)
    {
        fail(reason);
        base.PreRestart(reason, message);
    }

    protected override void PostRestart(Exception reason) => Context.Stop(Self);

    /// <summary>Whoever stopped the actor, its owner must not go on waiting for it.</summary>
    protected override void PostStop() => fail(new OperationCanceledException("the actors were stopped"));
}
