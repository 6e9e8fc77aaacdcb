using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Passes batches on with watermarks, and stops the reading at the first that breaks their promise.</summary>
internal sealed class OrderCheck(IOrderedFlowSink sink, CancellationTokenSource stop) : IFlowSink
{
    private long _watermark;

    public bool HasFailed { get; private set; }

    public void Accept(FlowBatch batch)
    {
        var (earliest, latest, longest) = TimesOf(batch);
        if (HasFailed || earliest < _watermark || longest > TimeOrder.Window)
        {
            HasFailed = true;
            batch.Release();
            stop.Cancel();
            return;
        }

        _watermark = Math.Max(_watermark, latest - TimeOrder.Window);
        sink.Accept(batch);
        sink.Advance(_watermark);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (long EarliestStart, long LatestStart, long Longest) TimesOf(FlowBatch batch)
    {
        var (earliest, latest, longest) = (long.MaxValue, 0L, 0L);
        foreach (ref readonly var flow in batch.Flows)
        {
            earliest = Math.Min(earliest, flow.Start);
            latest = Math.Max(latest, flow.Start);
            longest = Math.Max(longest, flow.End - flow.Start);
        }

        return (earliest, latest, longest);
    }
}
