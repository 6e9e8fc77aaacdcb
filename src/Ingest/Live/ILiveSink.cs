using Anomaly.Core;

namespace Anomaly.Ingest.Live;

/// <summary>Receives the flows of a collector. It is thread-safe and never blocks.</summary>
public interface ILiveSink
{
    /// <summary>The number of records that were accepted, but dropped before they were evaluated.</summary>
    long Uncollected => 0;

    /// <summary>
    /// Takes ownership of the batch. When the queue is full, it releases the batch and returns false.
    /// </summary>
    bool TryAccept(string partition, FlowBatch batch);

    /// <summary>
    /// Reports the share of the last second's datagrams that the kernel dropped. Not called for zero.
    /// </summary>
    void NoteLoss(double share);
}
