using Anomaly.Detectors.Statistics;

namespace Anomaly.Detectors.Tests;

/// <summary>The expected values are from scipy.stats.</summary>
public sealed class StatisticsTests
{
    [Theory]
    [InlineData(new double[] { 5, 1, 0, 3, 11 }, 1.1097385521061456, 0.8005071529034175)]
    [InlineData(new double[] { 7, 7 }, 0.6931471805599453, 1)]
    [InlineData(new double[] { 9, 0 }, 0, 0)]
    [InlineData(new double[0], 0, 0)]
    public void Entropy_is_over_the_bars_that_are_not_empty(double[] bars, double nats, double normalized)
    {
        var entropy = default(Entropy);
        foreach (var bar in bars)
        {
            entropy.Add(bar);
        }

        Assert.Equal(nats, entropy.Nats, 1e-12);
        Assert.Equal(normalized, entropy.Normalized, 1e-12);
    }

    [Fact]
    public void An_outlier_moves_neither_median_nor_MAD() =>
        Assert.Equal(new RobustStats(Median: 3.5, Mad: 2), RobustStats.Of([3, 1, 4, 1, 5, 9, 2, 600]));

    [Fact]
    public void A_sliding_window_keeps_the_latest_items() =>
        Assert.Equal([2, 3, 4], new SlidingWindow<int>(3) { 1, 2, 3, 4 }.ToArray());
}
