using Anomaly.Actors;
using Anomaly.Host.Commands;
using Anomaly.Host.Terminal;

if (args is ["detect", ..])
{
    LocalActorSystem.Prepare();
}

return await CommandLine.RunAsync(args, Surroundings.OfProcess());
