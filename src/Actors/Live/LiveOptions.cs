namespace Anomaly.Actors.Live;

public sealed record LiveOptions
{
    /// <summary>How long after its end a bin is closed. It must exceed the exporters' timeouts.</summary>
    public TimeSpan Lateness { get; init; } = TimeSpan.FromSeconds(90);

    public TimeSpan SaveEvery { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>
    /// Whether the records' timestamps close the bins, for replaying recorded exports. Fast flood detection is then
    /// off, so the incidents do not depend on timing.
    /// </summary>
    public bool IsReplay { get; init; }

    /// <summary>How long a bin waits for a node that lags. A node that has crashed is removed sooner.</summary>
    internal TimeSpan LaggingNodeTimeout { get; init; } = TimeSpan.FromSeconds(20);
}
