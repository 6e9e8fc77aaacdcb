using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>
/// Forwards batches with watermarks. It stops the reading at the first flow that starts before the watermark or lasts
/// longer than the window.
/// </summary>
internal sealed class OrderCheckingSink(IOrderedFlowSink sink, long window, CancellationTokenSource stop) : IFlowSink
{
    private long _watermark;

    public bool HasFailed { get; private set; }

    public void Accept(FlowBatch batch)
    {
        var (earliest, latest, longest) = TimesOf(batch);
        if (HasFailed || earliest < _watermark || longest > window)
        {
            HasFailed = true;
            batch.Release();
            stop.Cancel();
            return;
        }

        _watermark = Math.Max(_watermark, latest - window);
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
