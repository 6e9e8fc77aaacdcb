using Akka.Actor;
using Anomaly.Actors.Hosting;
using Anomaly.Detectors;
using Anomaly.Detectors.FastPath;
using Anomaly.Detectors.Senatus;

namespace Anomaly.Actors.Detection;

/// <summary>Creates and supervises the detection actors of one partition, and routes messages to them.</summary>
internal sealed class PartitionActor : FailFastActor
{
    /// <param name="onResult">
    /// Gets one <see cref="RoundResult"/> for each round, and one <see cref="FastPathResult"/> for each sample batch.
    /// </param>
    /// <param name="groupActors">They answer for the host groups, in the order of their ranges.</param>
    public PartitionActor(
        PartitionModels models, Props[] groupActors, Action<IVotingResult> onResult, Action<Exception> fail)
        : base(fail)
    {
        var warmUpBinsLeft = models.WarmUp.BinsLeft;
        var voting = Start<VotingActor>("voting", models, Self);
        var detectors = models.Runners
            .Select((method, index) => Start<DetectorActor>(method.Name, index, method, voting))
            .ToArray();
        var groups = groupActors.Select((props, index) => Context.ActorOf(props, $"groups-{index}")).ToArray();
        IActorRef[] readers = [voting, .. detectors];
        var sketch = Start<SketchActor>("sketch", models, groups, readers);

        Receive<DetectionRound>(round => sketch.Tell(round));
        Receive<SeriesRound>(round => sketch.Tell(round));
        Receive<SampleBatch>(sampleBatch => voting.Tell(sampleBatch));
        Receive<LabelledAnomaly>(anomaly => Array.ForEach(detectors, detector => detector.Tell(anomaly)));
        Receive<DetectionSettings>(
            settings => Array.ForEach([sketch, voting, .. groups], actor => actor.Tell(settings)));
        Receive<InspectPartition>(inspect => Inspection.OfAsync(inspect, warmUpBinsLeft, detectors).PipeTo(Sender));
        Receive<IVotingResult>(result =>
        {
            warmUpBinsLeft = (result as RoundResult)?.WarmUpBinsLeft ?? warmUpBinsLeft;
            onResult(result);
        });
    }

    private static IActorRef Start<TActor>(string name, params object[] arguments)
        where TActor : ActorBase => Context.ActorOf(Props.Create<TActor>(arguments), name);
}
