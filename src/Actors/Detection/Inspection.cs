using Akka.Actor;
using Anomaly.Actors.Nodes;
using Anomaly.Detectors;

namespace Anomaly.Actors.Detection;

/// <summary>Asks what a partition's methods see. Answered with <see cref="Inspection"/>.</summary>
internal sealed record Inspect(string Partition) : IPartitionMessage;

/// <param name="WarmUpBinsLeft">How many whole bins all methods still wait for.</param>
public sealed record Inspection(int WarmUpBinsLeft, MethodView[] Methods) : INodeMessage
{
    internal static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    /// <summary>A method that is too busy to answer is left out.</summary>
    internal static async Task<Inspection> OfAsync(Inspect inspect, int warmUpBinsLeft, IActorRef[] detectors)
    {
        var views = await Task.WhenAll(
            detectors.Select(detector => Asking.OrNothing<MethodView>(detector, inspect, Patience / 2)));
        return new Inspection(warmUpBinsLeft, [.. views.OfType<MethodView>()]);
    }
}
