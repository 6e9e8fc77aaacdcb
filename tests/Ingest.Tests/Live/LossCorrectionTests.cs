using Anomaly.Ingest.Live;

namespace Anomaly.Ingest.Tests;

public sealed class LossCorrectionTests
{
    [Theory]
    [InlineData(new[] { 0, 1000, 1000, 1000, 0 }, new[] { 1, 1, 2, 2, 1.0 })]
    [InlineData(new[] { 0, 50_000, 0 }, new[] { 1, 1, 1.0 })]
    [InlineData(new[] { 50_000, 50_000 }, new[] { 1, 10.0 })]
    public void Only_a_lasting_loss_is_made_up_for(int[] lostBeside1000, double[] factors)
    {
        var correction = new LossCorrection();

        var seen = lostBeside1000.Select((lost, period) =>
        {
            correction.Count(100 * (period + 1), kept: 1000, lost);
            return correction.Factor;
        });

        Assert.Equal(factors, seen.ToArray());
    }
}
