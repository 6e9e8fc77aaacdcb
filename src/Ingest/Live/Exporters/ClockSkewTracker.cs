namespace Anomaly.Ingest.Live;

/// <summary>Estimates how far an exporter's clock is ahead of the collector's. All times are milliseconds.</summary>
/// <remarks>
/// The offset of a datagram is its export time minus its arrival time, and the skew is the highest offset in a window
/// of 10 seconds. The correction follows the skew only when they differ by more than 1 second, and is zero for a skew
/// of at most 3 seconds. An offset more than 5 seconds away from the correction changes it at once.
/// </remarks>
internal sealed class ClockSkewTracker
{
    /// <summary>A smaller skew is not corrected.</summary>
    public const long Tolerance = 3000;

    /// <summary>
    /// An offset further than this from the correction means that the clock was set, or that it is a different clock.
    /// </summary>
    public const long StepThreshold = 5000;

    private const long MaxDrift = 1000;
    private const long Window = 10_000;

    private long _previousCorrection;
    private long _windowStart;
    private long _highestOffset;

    /// <summary>Null until a datagram has carried the exporter's time.</summary>
    public long? Skew { get; private set; }

    /// <summary>
    /// Subtracted from the exporter's times. It changes rarely, so the intervals between flows are preserved.
    /// </summary>
    public long Correction { get; private set; }

    public void Observe(long exportTime, long arrival)
    {
        var offset = exportTime - arrival;
        if (Skew is null || Math.Abs(offset - Correction) > StepThreshold)
        {
            // After a single outlier, restore exactly the previous correction.
            var isAsBefore = Skew is not null && Math.Abs(offset - _previousCorrection) <= Tolerance;
            (Correction, _previousCorrection) = (isAsBefore ? _previousCorrection : CorrectionFor(offset), Correction);
            (Skew, _highestOffset, _windowStart) = (offset, offset, arrival);
            return;
        }

        // Network delay and rounding to whole seconds both lower an offset, so the highest one is the most accurate.
        _highestOffset = Math.Max(_highestOffset, offset);
        if (Math.Abs(arrival - _windowStart) >= Window)
        {
            if (Math.Abs(_highestOffset - Correction) > MaxDrift)
            {
                Correction = CorrectionFor(_highestOffset);
            }

            (Skew, _highestOffset, _windowStart) = (_highestOffset, offset, arrival);
        }
    }

    private static long CorrectionFor(long skew) => Math.Abs(skew) > Tolerance ? skew : 0;
}
