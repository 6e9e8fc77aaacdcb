using Akka.Actor;
using Akka.Configuration;

namespace Anomaly.Actors;

/// <summary>The actor system of a single process.</summary>
public static class LocalActorSystem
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

    private static Task<ActorSystem>? _prepared;

    /// <summary>Starts one for the next <see cref="Create"/> in the background, as that takes a while.</summary>
    public static void Prepare() => _prepared = Task.Run(Start);

    public static ActorSystem Create() => Interlocked.Exchange(ref _prepared, null)?.Result ?? Start();

    private static ActorSystem Start() => ActorSystem.Create("anomaly", ConfigurationFactory.ParseString(Quiet));
}
