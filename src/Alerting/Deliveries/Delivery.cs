namespace Anomaly.Alerting.Deliveries;

internal enum DeliveryState
{
    Pending,
    Delivered,
    Failed,
}

/// <summary>The delivery of one alert through one channel.</summary>
/// <param name="Place">A sequence number. It increases with each delivery, also across restarts.</param>
internal sealed record Delivery(long Place, string Channel, Alert Alert) : IAlertingTableRow
{
    object IAlertingTableRow.Key => (Alert.Id, Channel);

    public DeliveryState State { get; init; }

    public int Attempts { get; init; }

    /// <summary>Null before the first attempt, and after the delivery has finished.</summary>
    public DateTimeOffset? NextAttempt { get; init; }

    public DateTimeOffset? Finished { get; init; }

    /// <summary>Why the latest attempt failed.</summary>
    public string? Error { get; init; }

    public Delivery Finish(DateTimeOffset now, string? error) => this with
    {
        State = error is null ? DeliveryState.Delivered : DeliveryState.Failed,
        NextAttempt = null,
        Finished = now,
        Error = error,
    };
}
