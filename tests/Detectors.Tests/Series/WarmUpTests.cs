using Anomaly.Detectors.Series;

namespace Anomaly.Detectors.Tests;

public sealed class WarmUpTests
{
    private static readonly BinSketch[] Bins =
        TestPipeline.Sketch(
            Enumerable.Range(0, 5).Select(minute => TestFlows.Syn(0, minute * TestFlows.Minute)),
            TestLinks.Settings with { UsesFastPath = false });

    private readonly WarmUp _warmUp = new(binsToTrainOn: 3);

    [Fact]
    public void Holds_bins_back_until_it_can_train_and_trains_once()
    {
        var early = _warmUp.Pass(Bins[..2], inputEnded: false);
        var ready = _warmUp.Pass(Bins[2..4], inputEnded: false);
        var later = _warmUp.Pass(Bins[4..], inputEnded: false);

        Assert.Empty(early.Bins);
        Assert.Equal(Bins[..3], ready.Training);
        Assert.Equal(Bins[..4], ready.Bins);
        Assert.Null(later.Training);
        Assert.Equal(Bins[4..], later.Bins);
    }

    [Fact]
    public void A_short_input_is_evaluated_when_it_ends() =>
        Assert.Equal(Bins[..1], _warmUp.Pass(Bins[..1], inputEnded: true).Bins);

    [Fact]
    public void Incomplete_bins_are_not_trained_on_and_do_not_pile_up()
    {
        var leadIn = Enumerable.Repeat(Bins[0] with { IsComplete = false }, 1000);

        var ready = _warmUp.Pass([.. leadIn, .. Bins[1..4]], inputEnded: false);

        Assert.Equal(Bins[1..4], ready.Training);
        Assert.Equal(6, ready.Bins.Length);
    }
}
