using Anomaly.Actors.Live;
using Anomaly.Core;

namespace Anomaly.Actors.Ingestion;

/// <summary>
/// Copies the flows of all partitions into the one feed in which hosts are evaluated. It fills whole batches, because
/// hundreds of partitions send nearly empty ones. Thread-safe.
/// </summary>
internal sealed class PartitionCombiner(PartitionFeeds feeds)
{
    private readonly Lock _gate = new();
    private FlowBatch? _batch;

    /// <summary>The number of records that the feed had no room for.</summary>
    public long Refused { get; private set; }

    public void Add(FlowBatch batch)
    {
        lock (_gate)
        {
            if (_batch?.Weight != batch.Weight || _batch.Count + batch.Count > FlowBatch.Capacity)
            {
                Flush();
                _batch = FlowBatch.Rent();
                _batch.Weight = batch.Weight;
            }

            foreach (ref readonly var flow in batch.Flows)
            {
                _batch.Add(flow);
            }
        }
    }

    /// <summary>Call this before any bin is closed.</summary>
    public void Flush()
    {
        lock (_gate)
        {
            if (_batch is { Count: var count } batch)
            {
                _batch = null;
                Refused += feeds.TryAccept(LiveOptions.AllHosts, batch) ? 0 : count;
            }
        }
    }
}
