using Akka.Actor;
using Anomaly.Detectors;
using Anomaly.Detectors.Alarms;
using Anomaly.Detectors.Senatus;

namespace Anomaly.Actors.Detection;

/// <summary>Wires and supervises the actors that judge one partition, and is the way in for its messages.</summary>
internal sealed class PartitionActor : OwnedActor
{
    /// <param name="take">Gets one <see cref="Verdicts"/> a round, and one <see cref="Alarms"/> a glance.</param>
    public PartitionActor(PartitionModels models, Action<IRuling> take, Action<Exception> fail)
        : base(fail)
    {
        var warmUpBinsLeft = models.WarmUp.BinsLeft;
        var voting = Start<VotingActor>("voting", models, Self);
        var detectors = models.Settings.EnabledMethods
            .Select((method, seat) => Start<DetectorActor>(method, seat, method, models.Detectors[seat], voting))
            .ToArray();
        IActorRef[] readers = [voting, .. detectors];
        var sketch = Start<SketchActor>("sketch", models, readers);

        Receive<Round>(round => sketch.Tell(round));
        Receive<SeriesRound>(round => sketch.Tell(round));
        Receive<Glance>(glance => voting.Tell(glance));
        Receive<LabelledAnomaly>(anomaly => Array.ForEach(detectors, detector => detector.Tell(anomaly)));
        Receive<DetectionSettings>(settings => Array.ForEach([sketch, voting], actor => actor.Tell(settings)));
        Receive<Inspect>(inspect => Inspection.OfAsync(inspect, warmUpBinsLeft, detectors).PipeTo(Sender));
        Receive<IRuling>(ruling =>
        {
            warmUpBinsLeft = (ruling as Verdicts)?.WarmUpBinsLeft ?? warmUpBinsLeft;
            take(ruling);
        });
    }

    private static IActorRef Start<TActor>(string name, params object[] arguments)
        where TActor : ActorBase => Context.ActorOf(Props.Create<TActor>(arguments), name);
}
