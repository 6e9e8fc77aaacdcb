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

    public static ActorSystem Create() => ActorSystem.Create("anomaly", ConfigurationFactory.ParseString(Quiet));
}
