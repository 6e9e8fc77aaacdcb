using Akka.Actor;

namespace Anomaly.Actors.Hosting;

/// <summary>
/// An actor that reports a failure to its owner and stops. It is never restarted, because it would lose its bins or
/// models, and the results would be wrong without any error.
/// </summary>
internal abstract class FailFastActor(Action<Exception> fail) : ReceiveActor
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

    /// <summary>Reports every stop, so that the owner never waits for a stopped actor.</summary>
    protected override void PostStop() => fail(new OperationCanceledException("the actors were stopped"));
}
