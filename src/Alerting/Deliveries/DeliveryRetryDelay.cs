using Anomaly.Alerting.Channels;

namespace Anomaly.Alerting.Deliveries;

/// <summary>How long to wait after a failure before a channel is tried again.</summary>
internal static class DeliveryRetryDelay
{
    private const int MaxDelaySeconds = 60;
    private static readonly TimeSpan MaxRetryAfter = TimeSpan.FromHours(1);

    /// <summary>1 s, doubling up to a minute, or longer if the receiver asks for it.</summary>
    public static TimeSpan After(int attempts, DeliveryException failure)
    {
        var pause = TimeSpan.FromSeconds(Math.Min(Math.Pow(2, attempts - 1), MaxDelaySeconds));
        var retryAfter = failure.RetryAfter > MaxRetryAfter ? MaxRetryAfter : failure.RetryAfter;
        return retryAfter > pause ? retryAfter.Value : pause;
    }
}
