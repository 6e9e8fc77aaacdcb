using Akka.Actor;
using Anomaly.Actors.Nodes;
using Anomaly.Detectors;

namespace Anomaly.Actors.Detection;

/// <summary>Requests the current state of a partition's methods. The reply is <see cref="Inspection"/>.</summary>
internal sealed record InspectPartition(string Partition) : IPartitionMessage;

/// <param name="WarmUpBinsLeft">How many more complete bins the warm-up needs.</param>
public sealed record Inspection(int WarmUpBinsLeft, MethodView[] Methods) : INodeMessage
{
    internal static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(5);

    /// <summary>A method that is too busy to answer is left out.</summary>
    internal static async Task<Inspection> OfAsync(InspectPartition inspect, int warmUpBinsLeft, IActorRef[] detectors)
    {
        var views = await Task.WhenAll(
            detectors.Select(detector => ActorRequests.AskOrNull<MethodView>(detector, inspect, RequestTimeout / 2)));
        return new Inspection(warmUpBinsLeft, [.. views.OfType<MethodView>()]);
    }
}
