using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Batches flows that come in order of their start, and follows each batch with its watermark.</summary>
internal sealed class OrderedBatchWriter(IOrderedFlowSink sink, CancellationToken cancellation)
{
    private FlowBatch _batch = FlowBatch.Rent();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Flow flow)
    {
        _batch.Add(flow);
        if (_batch.IsFull)
        {
            Flush();
        }
    }

    public void Flush()
    {
        cancellation.ThrowIfCancellationRequested();
        var batch = _batch;
        if (batch.Count > 0)
        {
            var watermark = batch.Flows[^1].Start;
            _batch = FlowBatch.Rent();
            sink.Accept(batch);
            sink.Advance(watermark);
        }
    }
}
