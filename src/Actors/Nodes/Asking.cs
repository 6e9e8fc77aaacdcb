using Akka.Actor;

namespace Anomaly.Actors.Nodes;

internal static class Asking
{
    /// <returns>Null if no answer comes in time, or if the actor system has stopped.</returns>
    public static async Task<TAnswer?> OrNothing<TAnswer>(ICanTell asked, object question, TimeSpan patience)
        where TAnswer : class
    {
        try
        {
            return await asked.Ask<object>(question, patience) as TAnswer;
        }
        catch (Exception silence) when (silence is AskTimeoutException or OperationCanceledException)
        {
            return null;
        }
    }
}
