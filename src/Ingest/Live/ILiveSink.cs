using Anomaly.Core;

namespace Anomaly.Ingest.Live;

/// <summary>Where a collector puts its flows. Any thread may call it, and it never waits.</summary>
public interface ILiveSink
{
    /// <summary>The records that it took, and then had to give up before they were judged.</summary>
    long Uncollected => 0;

    /// <summary>Takes the batch over, or releases it and returns false when there is no room.</summary>
    bool TryAccept(string partition, FlowBatch batch);

    /// <summary>Says which share of the last second's datagrams the kernel dropped, when it dropped any.</summary>
    void NoteLoss(double share);
}
