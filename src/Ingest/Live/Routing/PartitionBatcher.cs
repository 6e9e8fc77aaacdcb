using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest.Live;

/// <summary>Collects flows in one open batch per partition, and sends closed batches to the sink.</summary>
internal sealed class PartitionBatcher(ILiveSink sink, Partitioner partitioner, CollectorOptions options)
{
    /// <summary>Waking the sink's thread for every batch would cost a tenth of the processing time per flow.</summary>
    private const int BatchesPerSend = 16;

    private readonly List<(int Partition, FlowBatch Batch, int Records)> _closed = new(BatchesPerSend);
    private readonly FlowBatch?[] _open = new FlowBatch?[options.MaxPartitions + 1];
    private int _openCount;

    public bool IsEmpty => _openCount == 0 && _closed.Count == 0;

    /// <summary>The number of records dropped because the sink's queue was full.</summary>
    public long RejectedRecords { get; private set; }

    /// <inheritdoc cref="FlowBatch.Weight"/>
    public double Weight { get; set; } = 1;

    public long Uncollected => sink.Uncollected;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FlowBatch BatchOf(int partition) => _open[partition] ?? Open(partition);

    public void SendAll()
    {
        for (var partition = 0; _openCount > 0; partition++)
        {
            Close(partition);
        }

        SendClosed();
    }

    public void Close(int partition)
    {
        if (_open[partition] is not { } batch)
        {
            return;
        }

        _open[partition] = null;
        _openCount--;
        options.Reading.AutonomousSystems?.FillAsNumbers(batch);
        batch.Weight = Weight;
        _closed.Add((partition, batch, RecordsIn(batch)));
        if (_closed.Count == BatchesPerSend)
        {
            SendClosed();
        }
    }

    private static int RecordsIn(FlowBatch batch)
    {
        var records = 0;
        foreach (ref readonly var flow in batch.Flows)
        {
            records += flow.Has(FlowTraits.Reply) ? 0 : 1;
        }

        return records;
    }

    private void SendClosed()
    {
        foreach (var (partition, batch, records) in _closed)
        {
            RejectedRecords += sink.TryAccept(partitioner.NameOf(partition), batch) ? 0 : records;
        }

        _closed.Clear();
    }

    private FlowBatch Open(int partition)
    {
        _openCount++;
        return _open[partition] = FlowBatch.Rent();
    }
}
