namespace Anomaly.Ingest.Live;

/// <summary>
/// By how much to scale what gets through, so that rates stay right while an overload drops the rest. Only a loss that
/// lasts is made up for: after a single stall, the traffic that follows is whole, and scaling it could raise an alarm.
/// </summary>
public sealed class LossCorrection
{
    public const long PeriodMilliseconds = 100;

    private const double MostFactor = 10;
    private const long ForgottenAfter = 10 * PeriodMilliseconds;

    private long _periodBegan;
    private long _kept;
    private long _lost;
    private double _earlierRatio = 1;

    public double Factor { get; private set; } = 1;

    public void Count(long now, long kept, long lost)
    {
        (_kept, _lost) = (_kept + kept, _lost + lost);
        var elapsed = Math.Abs(now - _periodBegan);
        if (elapsed >= PeriodMilliseconds)
        {
            var ratio = elapsed > ForgottenAfter ? 1 : Math.Min(MostFactor, 1 + ((double)_lost / Math.Max(1, _kept)));

            // The mean of the two, unless one of them lost far less.
            var leastLoss = Math.Min(ratio, _earlierRatio) - 1;
            Factor = Math.Min((ratio + _earlierRatio) / 2, 1 + (2 * leastLoss));
            (_earlierRatio, _periodBegan, _kept, _lost) = (ratio, now, 0, 0);
        }
    }
}
