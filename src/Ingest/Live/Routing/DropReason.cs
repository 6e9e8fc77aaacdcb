namespace Anomaly.Ingest.Live;

/// <summary>Why a decoded record did not reach the detectors.</summary>
public enum DropReason
{
    QueueFull,
    NotAtBorder,
    DatedInFuture,
    DatedLongAgo,

    /// <summary>Their summary was not fetched in time by the node that judges the partition.</summary>
    Uncollected,
}
