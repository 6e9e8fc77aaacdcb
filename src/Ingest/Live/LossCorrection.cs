namespace Anomaly.Ingest.Live;

/// <summary>
/// Computes the factor that scales received flows, so that rates stay correct while an overload drops the rest.
/// </summary>
/// <remarks>
/// Each period of 100 ms gives the ratio (kept + lost) ÷ kept, at most 10. The factor is the mean of the last two
/// ratios, but its excess over 1 is at most twice that of the smaller ratio. Only sustained loss is corrected: after a
/// single stall the traffic that follows is complete, and scaling it could raise a false alarm.
/// </remarks>
public sealed class LossCorrection
{
    public const long PeriodMilliseconds = 100;

    private const double MaxFactor = 10;
    private const long ResetAfterMilliseconds = 10 * PeriodMilliseconds;

    private long _periodBegan;
    private long _kept;
    private long _lost;
    private double _previousRatio = 1;

    public double Factor { get; private set; } = 1;

    public void Count(long now, long kept, long lost)
    {
        (_kept, _lost) = (_kept + kept, _lost + lost);
        var elapsed = Math.Abs(now - _periodBegan);
        if (elapsed >= PeriodMilliseconds)
        {
            var ratio =
                elapsed > ResetAfterMilliseconds ? 1 : Math.Min(MaxFactor, 1 + ((double)_lost / Math.Max(1, _kept)));

            // The mean of the last two ratios, capped when one period lost far less than the other.
            var leastLoss = Math.Min(ratio, _previousRatio) - 1;
            Factor = Math.Min((ratio + _previousRatio) / 2, 1 + (2 * leastLoss));
            (_previousRatio, _periodBegan, _kept, _lost) = (ratio, now, 0, 0);
        }
    }
}
