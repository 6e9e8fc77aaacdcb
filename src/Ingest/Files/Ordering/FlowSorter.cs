using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>A stable external merge sort by start: runs are sorted in memory, spilled, and merged at the end.</summary>
internal sealed class FlowSorter(bool sliceLongFlows, int runLength, string spillFolder, CancellationToken cancellation)
    : IFlowSink, IDisposable
{
    /// <summary>With the sort's keys, this many flows take 80 MB.</summary>
    public const int DefaultRunLength = 640 * 1024;

    private const int FlowsPerWrite = 2048;

    // Uninitialized, so that a small input touches only the memory that it needs.
    private readonly Flow[] _run = GC.AllocateUninitializedArray<Flow>(runLength);
    private readonly RadixSort _sort = new(runLength);
    private readonly List<long> _runEnds = [];
    private SpillFile? _spill;
    private int _count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Accept(FlowBatch batch)
    {
        foreach (ref readonly var flow in batch.Flows)
        {
            if (sliceLongFlows && flow.End - flow.Start > TimeOrder.Window)
            {
                AddSlices(flow);
            }
            else
            {
                Add(flow);
            }
        }

        batch.Release();
    }

    public void Drain(IOrderedFlowSink sink)
    {
        var output = new OrderedBatchWriter(sink, cancellation);
        if (_spill is null)
        {
            foreach (var index in _sort.OrderOf(_run.AsSpan(0, _count)))
            {
                output.Add(_run[index]);
            }
        }
        else
        {
            SpillRun();
            SortedRunMerger.Merge(_spill, _runEnds, _run, output);
        }

        output.Flush();
    }

    public void Dispose() => _spill?.Dispose();

    private void AddSlices(Flow flow)
    {
        var slices = new LongFlowSlicer(flow);
        while (slices.TryTake(out var slice))
        {
            Add(slice);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(in Flow flow)
    {
        if (_count == _run.Length)
        {
            SpillRun();
        }

        _run[_count++] = flow;
    }

    private void SpillRun()
    {
        cancellation.ThrowIfCancellationRequested();
        _spill ??= new SpillFile(spillFolder);
        var order = _sort.OrderOf(_run.AsSpan(0, _count));
        var block = new Flow[Math.Min(FlowsPerWrite, _count)];
        while (!order.IsEmpty)
        {
            var length = Math.Min(block.Length, order.Length);
            for (var index = 0; index < length; index++)
            {
                block[index] = _run[order[index]];
            }

            _spill.Append(block.AsSpan(0, length));
            order = order[length..];
        }

        _runEnds.Add(_spill.Count);
        _count = 0;
    }
}
