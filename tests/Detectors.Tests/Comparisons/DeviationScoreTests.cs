using Anomaly.Detectors.Baselines.Barford;

namespace Anomaly.Detectors.Tests.Baselines;

public class DeviationScoreTests
{
    [Fact]
    public void A_spike_scores_in_every_window_that_holds_it_and_the_daily_cycle_in_none()
    {
        var random = new Random(1);
        var series = Enumerable.Range(0, 864)
            .Select(bin => 100 + (30 * Math.Sin(2 * Math.PI * bin / 288)) + (10 * random.NextDouble()))
            .ToArray();
        series[400] += 100;

        var scores = DeviationScore.Of(series, window: 12);

        var flagged = Enumerable.Range(0, series.Length).Where(bin => scores[bin] >= DeviationScore.Threshold);
        Assert.Equal(Enumerable.Range(400, 12), flagged);
        Assert.Equal(11, scores.Count(double.IsNaN));
    }

    [Fact]
    public void Plain_noise_scores_about_one()
    {
        var random = new Random(1);

        var scores = DeviationScore.Of([.. Enumerable.Range(0, 2000).Select(_ => random.NextDouble())], window: 12);

        Assert.InRange(scores[11..].Average(), 0.8, 1.2);
    }

    [Fact]
    public void A_flat_series_scores_nothing()
    {
        var scores = DeviationScore.Of([.. Enumerable.Repeat(0.1, 40)], window: 12);

        Assert.All(scores[11..], score => Assert.Equal(0, score));
    }
}
