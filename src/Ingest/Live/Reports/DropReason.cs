namespace Anomaly.Ingest.Live;

/// <summary>Why a decoded record did not reach the detectors.</summary>
public enum DropReason
{
    QueueFull,
    NotAtBorder,
    DatedInFuture,
    DatedLongAgo,

    /// <summary>Their summary was not fetched in time by the node that evaluates the partition.</summary>
    Uncollected,

    /// <summary>Another record reports the same packets, and was counted.</summary>
    Duplicate,
}
