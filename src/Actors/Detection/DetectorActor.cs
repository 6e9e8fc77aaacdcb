using Akka.Actor;
using Anomaly.Actors.Snapshots;
using Anomaly.Detectors.Senatus;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Voting;

namespace Anomaly.Actors.Detection;

/// <summary>One method's suspects in each bin of a round.</summary>
/// <param name="MethodIndex">The method's index among the enabled methods.</param>
internal sealed record MethodVotes(int MethodIndex, IReadOnlyList<Suspect>[] SuspectsByBin, Snapshot? Saved = null)
{
    public MethodFailure? Failure { get; init; }
}

/// <summary>Runs one method on one partition.</summary>
internal sealed class DetectorActor : ReceiveActor
{
    public DetectorActor(int methodIndex, MethodRunner method, IActorRef voting)
    {
        Receive<SketchedRound>(round =>
        {
            var suspects = method.Run(round.Ready);
            var saved = round.Watermark.SavesModels ? PartitionModels.Save(method) : null;
            voting.Tell(new MethodVotes(methodIndex, suspects, saved) { Failure = method.Failure });
        });
        Receive<InspectPartition>(_ => Sender.Tell(method.Show()));
        Receive<LabelledAnomaly>(anomaly => method.Guard(() => (method.Detector as ITeachable)?.Teach(anomaly)));
    }
}
