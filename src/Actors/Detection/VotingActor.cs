using Akka.Actor;
using Anomaly.Actors.Snapshots;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.Alarms;

namespace Anomaly.Actors.Detection;

/// <summary>What the voting actor answers.</summary>
internal interface IRuling
{
    Incident[] Incidents { get; }
}

/// <summary>The incidents that a round opened, changed or ended, in that order of events.</summary>
internal sealed record Verdicts(Incident[] Incidents, Watermark Watermark) : IRuling
{
    public BinReport[] Reports { get; init; } = [];

    public int WarmUpBinsLeft { get; init; }

    /// <summary>All of the partition's models after this round, if the watermark asked for them.</summary>
    public Snapshot? Saved { get; init; }
}

/// <summary>The floods that a glance at the open bin opened or changed.</summary>
internal sealed record Alarms(Incident[] Incidents) : IRuling;

/// <summary>Waits for every method's ballot on a round, and makes the final alarms of one partition.</summary>
internal sealed class VotingActor : ReceiveActor
{
    private readonly PartitionModels _models;
    private readonly IActorRef _listener;
    private readonly RoundCollector<Ballot> _ballots;
    private readonly Queue<SketchedRound> _rounds = new();

    public VotingActor(PartitionModels models, IActorRef listener)
    {
        _models = models;
        _listener = listener;
        _ballots = new RoundCollector<Ballot>(models.Detectors.Length);

        Receive<SketchedRound>(round =>
        {
            _rounds.Enqueue(round);
            DecideWholeRounds();
        });

        Receive<Ballot>(ballot =>
        {
            _ballots.Add(ballot.Seat, ballot);
            DecideWholeRounds();
        });

        Receive<Glance>(glance => listener.Tell(new Alarms([.. models.Jury.Decide(glance)])));
        Receive<DetectionSettings>(models.Jury.Follow);
    }

    private void DecideWholeRounds()
    {
        while (_rounds.Count > 0 && _ballots.TryTakeRound(out var ballots))
        {
            var round = _rounds.Dequeue();
            _listener.Tell(new Verdicts([.. Decide(round, ballots)], round.Watermark)
            {
                Reports = round.Reports,
                WarmUpBinsLeft = round.WarmUpBinsLeft,
                Saved = round.Watermark.Saves
                    ? Snapshot.Union([round.Saved, _models.SaveJury(), .. ballots.Select(ballot => ballot.Saved)])
                    : null,
            });
        }
    }

    private List<Incident> Decide(SketchedRound round, Ballot[] ballots)
    {
        var jury = _models.Jury;
        if (round.Ready.Training is { } warmUp)
        {
            jury.Train(warmUp);
        }

        var incidents = new List<Incident>();
        foreach (var (index, bin) in round.Ready.Bins.Index())
        {
            incidents.AddRange(jury.Decide(bin, ballots.SelectMany(ballot => ballot.SuspectsByBin[index])));
        }

        if (round.Watermark.EndsInput)
        {
            incidents.AddRange(jury.Finish());
        }
        else if (round.Watermark.QuietUntil is { } time)
        {
            incidents.AddRange(jury.EndQuiet(time));
        }

        return incidents;
    }
}
