using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Reads inputs in time order, with watermarks that show the sink when a time range is complete.</summary>
public static class TimeOrder
{
    /// <summary>In milliseconds: how far out of order a streamed flow may be, and how long it may last.</summary>
    public const long Window = 5 * TimeSpan.MillisecondsPerMinute;

    /// <summary>
    /// One pass without buffering, for input that is nearly in order. After each batch the watermark is the latest
    /// start so far minus <see cref="Window"/>, and never negative.
    /// </summary>
    /// <returns>
    /// Null if a flow starts before a watermark already given, or lasts longer than <see cref="Window"/>. The sink has
    /// then had only a part of the input: discard its state and call <see cref="Sort"/>.
    /// </returns>
    public static ReadReport? TryStream(
        InputSet inputs, IOrderedFlowSink sink, ReadOptions options, CancellationToken cancellation) =>
        TryStream(inputs, sink, options, Window, cancellation);

    /// <summary>The same with another window. A shorter one keeps fewer bins open.</summary>
    internal static ReadReport? TryStream(
        InputSet inputs, IOrderedFlowSink sink, ReadOptions options, long window, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var check = new OrderCheckingSink(sink, window, stop);
        try
        {
            var report = inputs.Read(check, options, stop.Token);
            return check.HasFailed ? null : report;
        }
        catch (OperationCanceledException stopped) when (stopped.CancellationToken == stop.Token)
        {
            cancellation.ThrowIfCancellationRequested();
            return null;
        }
        catch (InputException) when (check.HasFailed)
        {
            // Reading went on to the end of its block; the sort will meet the same fault.
            return null;
        }
    }

    /// <summary>
    /// Gives the flows in order of their start, and those that start together in input order. What does not fit in
    /// memory goes through a temporary file. After each batch the watermark is that batch's last start.
    /// </summary>
    /// <param name="sliceLongFlows">
    /// Whether to cut flows longer than <see cref="Window"/> at its multiples, so that the sink needs few open bins.
    /// </param>
    /// <exception cref="InputException">An input cannot be read, or the temporary file cannot be written.</exception>
    public static ReadReport Sort(
        InputSet inputs,
        IOrderedFlowSink sink,
        ReadOptions options,
        bool sliceLongFlows,
        CancellationToken cancellation)
    {
        var spillFolder = Path.GetTempPath();
        using var sorter = new FlowSorter(sliceLongFlows, FlowSorter.DefaultRunLength, spillFolder, cancellation);
        var report = inputs.Read(sorter, options, cancellation);
        sorter.Drain(sink);
        return report;
    }
}
