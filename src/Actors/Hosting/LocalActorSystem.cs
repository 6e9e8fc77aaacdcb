using Akka.Actor;
using Akka.Configuration;

namespace Anomaly.Actors;

/// <summary>The actor system of a single process. It starts in the background, as that takes a while.</summary>
public sealed class LocalActorSystem : IDisposable
{
    // Akka logs to standard output, which is for results. Failures reach the user through the pipeline instead.
    private const string Quiet = """
        akka {
          loglevel = OFF
          stdout-loglevel = OFF
          loggers = []
          log-dead-letters = off
          coordinated-shutdown.run-by-clr-shutdown-hook = off
        }
        """;

    private readonly Task<ActorSystem> _starting = Task.Run(Create);

    /// <summary>Waits until it has started.</summary>
    public ActorSystem System => _starting.Result;

    /// <summary>For a caller that terminates the system itself.</summary>
    public static ActorSystem Create() => ActorSystem.Create("anomaly", ConfigurationFactory.ParseString(Quiet));

    /// <summary>Does not wait for the actors to stop, because they hold nothing that must be saved.</summary>
    public void Dispose() => _starting.ContinueWith(started => started.Result.Terminate(), TaskScheduler.Default);
}
