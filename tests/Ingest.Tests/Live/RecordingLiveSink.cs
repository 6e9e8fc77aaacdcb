using System.Collections.Concurrent;
using Anomaly.Core;
using Anomaly.Ingest.Live;

namespace Anomaly.Ingest.Tests;

internal sealed class RecordingLiveSink : ILiveSink
{
    public ConcurrentQueue<(string Partition, Flow Flow)> Received { get; } = [];

    public ConcurrentQueue<int> BatchSizes { get; } = [];

    public ConcurrentQueue<double> Losses { get; } = [];

    public bool IsFull { get; set; }

    public bool TryAccept(string partition, FlowBatch batch)
    {
        if (!IsFull)
        {
            BatchSizes.Enqueue(batch.Count);
            for (var row = 0; row < batch.Count; row++)
            {
                Received.Enqueue((partition, batch.Flows[row]));
            }
        }

        batch.Release();
        return !IsFull;
    }

    public void NoteLoss(double share) => Losses.Enqueue(share);
}
