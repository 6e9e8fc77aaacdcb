using Akka.Actor;
using Anomaly.Actors.Snapshots;
using Anomaly.Detectors;
using Anomaly.Detectors.Senatus;
using Anomaly.Detectors.Voting;

namespace Anomaly.Actors.Detection;

/// <summary>One method's suspects in each bin of a round.</summary>
/// <param name="Seat">The method's place among those that are enabled.</param>
internal sealed record Ballot(int Seat, IReadOnlyList<Suspect>[] SuspectsByBin, Snapshot? Saved = null);

/// <summary>Runs one method on one partition.</summary>
internal sealed class DetectorActor : ReceiveActor
{
    public DetectorActor(int seat, string method, IDetector detector, IActorRef voting)
    {
        Receive<SketchedRound>(round =>
        {
            if (round.Ready.Training is { } warmUp)
            {
                detector.Train(warmUp);
            }

            var suspects = Array.ConvertAll(round.Ready.Bins, detector.Judge);
            voting.Tell(new Ballot(seat, suspects, round.Watermark.Saves ? Snapshot.Of(method, detector) : null));
        });

        Receive<Inspect>(_ => Sender.Tell(detector.Show()));
        Receive<LabelledAnomaly>(anomaly => (detector as ITeachable)?.Teach(anomaly));
    }
}
