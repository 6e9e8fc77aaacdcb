using Akka.Actor;

namespace Anomaly.Actors.Nodes;

/// <summary>Akka's ask pattern, with null in place of a timeout exception.</summary>
internal static class ActorRequests
{
    /// <returns>Null if no answer comes in time, or if the actor system has stopped.</returns>
    public static async Task<TAnswer?> AskOrNull<TAnswer>(
        ICanTell target, object request, TimeSpan timeout, CancellationToken cancellation = default)
        where TAnswer : class
    {
        try
        {
            return await target.Ask<object>(request, timeout, cancellation) as TAnswer;
        }
        catch (Exception failure) when (failure is AskTimeoutException or OperationCanceledException)
        {
            return null;
        }
    }
}
