namespace Anomaly.Alerting.Channels;

/// <summary>One destination for alerts, such as a webhook or a mail server.</summary>
internal interface IAlertChannel
{
    /// <summary>Such as "slack-3fa2c1 (hooks.slack.com)". It contains no secret and survives restarts.</summary>
    string Name { get; }

    /// <summary>One attempt. Call it through <see cref="DeliveryAttempt"/>.</summary>
    /// <exception cref="DeliveryException">The receiver answered, but rejected the alert.</exception>
    Task SendAsync(Alert alert, CancellationToken cancellation);
}

/// <summary>A channel whose receiver treats an incident as ended unless its alert is resent regularly.</summary>
internal interface IRepeatingChannel : IAlertChannel
{
    TimeSpan RemindEvery { get; }

    Task RemindAsync(IReadOnlyList<Alert> firing, CancellationToken cancellation);
}

/// <summary>A delivery attempt failed. The message contains no secret.</summary>
internal sealed class DeliveryException(string message) : Exception(message)
{
    /// <summary>True if a retry of the same alert would be rejected too.</summary>
    public bool IsPermanent { get; init; }

    /// <summary>How long the receiver has asked us to wait before the next attempt.</summary>
    public TimeSpan? RetryAfter { get; init; }
}
