using Akka.Actor;
using Anomaly.Actors.Snapshots;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.FastPath;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Voting;

namespace Anomaly.Actors.Detection;

/// <summary>A result that the voting actor sends to its listener.</summary>
internal interface IVotingResult
{
    Incident[] Incidents { get; }
}

/// <summary>The incidents that a round opened, changed or ended, in the order in which that happened.</summary>
internal sealed record RoundResult(Incident[] Incidents, Watermark Watermark) : IVotingResult
{
    public BinReport[] Reports { get; init; } = [];

    public int WarmUpBinsLeft { get; init; }

    public PartitionHealth Health { get; init; } = new();

    public AddressExplanation[] Explanations { get; init; } = [];

    /// <summary>All of the partition's models after this round, if the watermark asked for them.</summary>
    public Snapshot? Saved { get; init; }
}

/// <summary>The flood incidents that fast flood detection opened or changed for one sample batch.</summary>
internal sealed record FastPathResult(Incident[] Incidents) : IVotingResult;

/// <summary>Waits for every method's votes on a round, and runs the incident engine of one partition.</summary>
internal sealed class VotingActor : ReceiveActor
{
    private readonly PartitionModels _models;
    private readonly IActorRef _listener;
    private readonly RoundAssembler<MethodVotes> _votes;
    private readonly Queue<SketchedRound> _rounds = new();

    public VotingActor(PartitionModels models, IActorRef listener)
    {
        _models = models;
        _listener = listener;
        _votes = new RoundAssembler<MethodVotes>(models.Runners.Length);

        Receive<SketchedRound>(round =>
        {
            _rounds.Enqueue(round);
            DecideCompleteRounds();
        });

        Receive<MethodVotes>(vote =>
        {
            _votes.Add(vote.MethodIndex, vote);
            DecideCompleteRounds();
        });

        Receive<SampleBatch>(sampleBatch => listener.Tell(new FastPathResult([.. models.Engine.Decide(sampleBatch)])));
        Receive<DetectionSettings>(models.Engine.ApplySettings);
    }

    private void DecideCompleteRounds()
    {
        while (_rounds.Count > 0 && _votes.TryTakeRound(out var votes))
        {
            var round = _rounds.Dequeue();
            _listener.Tell(new RoundResult([.. Decide(round, votes)], round.Watermark)
            {
                Reports = round.Reports,
                WarmUpBinsLeft = round.WarmUpBinsLeft,
                Health = _models.Engine.Health with
                {
                    FailedMethods =
                        [.. round.FailedSeries, .. votes.Select(vote => vote.Failure).OfType<MethodFailure>()],
                },
                Explanations = _models.Engine.TakeExplanations(),
                Saved = round.Watermark.SavesModels
                    ? Snapshot.Union([round.Saved, _models.SaveEngine(), .. votes.Select(vote => vote.Saved)])
                    : null,
            });
        }
    }

    private List<Incident> Decide(SketchedRound round, MethodVotes[] votes)
    {
        var engine = _models.Engine;
        if (round.Latest is { } latest)
        {
            engine.Observe(latest.End, latest.Input, latest.Groups.Baselines);
        }

        if (round.Ready.Training is { } warmUp)
        {
            engine.Train(warmUp);
        }

        var incidents = new List<Incident>();
        foreach (var (index, bin) in round.Ready.Bins.Index())
        {
            incidents.AddRange(engine.Decide(bin, votes.SelectMany(vote => vote.SuspectsByBin[index])));
        }

        if (round.Watermark.EndsInput)
        {
            incidents.AddRange(engine.Finish());
        }
        else if (round.Watermark.QuietUntil is { } time)
        {
            incidents.AddRange(engine.EndQuiet(time));
        }

        return incidents;
    }
}
