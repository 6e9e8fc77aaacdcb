namespace Anomaly.Alerting.Channels;

/// <summary>One attempt to send through a channel. It times out after 20 s, and throws only if cancelled.</summary>
internal static class DeliveryAttempt
{
    private const int TimeoutSeconds = 20;
    private const int MaxCauseLength = 300;

    /// <returns>Null for success.</returns>
    public static async Task<DeliveryException?> RunAsync(
        Func<CancellationToken, Task> send, TimeProvider clock, CancellationToken cancellation)
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(TimeoutSeconds), clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, timeout.Token);
        try
        {
            await send(either.Token);
            return null;
        }
        catch (DeliveryException refusal)
        {
            return refusal;
        }
        catch (Exception failure)
        {
            cancellation.ThrowIfCancellationRequested();
            return new DeliveryException(timeout.IsCancellationRequested
                ? $"no answer within {TimeoutSeconds} s"
                : AlertText.OneLine(failure.GetBaseException().Message.TrimEnd('.'), MaxCauseLength));
        }
    }
}
