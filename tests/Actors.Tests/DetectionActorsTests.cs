using Akka.Actor;
using Anomaly.Actors.Detection;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Voting;

namespace Anomaly.Actors.Tests;

public sealed class DetectionActorsTests : ActorTest
{
    private static readonly BinSketch Flood = ActorTestData.FloodSketch();
    private static readonly SketchedRound FloodRound = new(new ReadyBins(Training: [], [Flood]), new Watermark(1));
    private static readonly SketchedRound LastRound = new(new ReadyBins(Training: null, []), Watermark.EndOfInput);

    [Fact]
    public void A_detector_trains_before_it_evaluates_and_votes_even_on_an_empty_round()
    {
        var voting = CreateTestProbe();
        var detector =
            Sys.ActorOf(Props.Create<DetectorActor>(2, new MethodRunner("counter", new BinCounter()), voting.Ref));

        detector.Tell(FloodRound with { Ready = new ReadyBins([Flood, Flood, Flood], [Flood, Flood]) });
        detector.Tell(LastRound);

        var votes = voting.ExpectMsg<MethodVotes>();
        Assert.Equal(2, votes.MethodIndex);
        Assert.Equal([4, 5], votes.SuspectsByBin.Select(suspects => suspects.Single().Vote.Score));
        Assert.Empty(voting.ExpectMsg<MethodVotes>().SuspectsByBin);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void Voting_waits_for_the_round_and_every_vote_whichever_comes_last(int slowest)
    {
        var listener = CreateTestProbe();
        var settings = ActorTestData.Settings with { EnabledMethods = ["igte", "hosts"] };
        var voting = Sys.ActorOf(Props.Create<VotingActor>(new PartitionModels("customer", settings), listener.Ref));
        var vote = new Vote("igte", Score: 40, Threshold: 6);
        object[][] messagesBySender =
        [
            [FloodRound, LastRound],
            [new MethodVotes(0, [[]]), new MethodVotes(0, [])],
            [new MethodVotes(1, [[Suspect.Target(Prefix.Host(ActorTestData.Victim), vote)]]), new MethodVotes(1, [])],
        ];

        foreach (var message in messagesBySender.Where((_, sender) => sender != slowest).SelectMany(sent => sent))
        {
            voting.Tell(message);
        }

        ExpectSilence(voting, listener);
        Array.ForEach(messagesBySender[slowest], message => voting.Tell(message));

        var opened = Assert.Single(listener.ExpectMsg<RoundResult>(result => !result.Watermark.EndsInput).Incidents);
        var ended = Assert.Single(listener.ExpectMsg<RoundResult>(result => result.Watermark.EndsInput).Incidents);
        Assert.Equal((IncidentState.Active, "customer"), (opened.State, opened.Partition));
        Assert.Equal(vote, opened.Votes[0]);
        Assert.Equal((IncidentState.Ended, opened.Id), (ended.State, ended.Id));
    }

    /// <summary>Scores each bin with the number of bins that it has been shown.</summary>
    private sealed class BinCounter : IDetector
    {
        private int _bins;

        public void Train(IReadOnlyList<BinSketch> warmUp) => _bins += warmUp.Count;

        public IReadOnlyList<Suspect> Judge(BinSketch bin) => [Suspect.Link(new Vote("counter", ++_bins, 0))];

        public MethodView Show() => new("counter", WaitsFor: null, []);

        public void Persist(IArchive archive) => _bins = archive.Keep("bins", _bins);
    }
}
