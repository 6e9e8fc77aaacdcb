using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest.Live;

/// <summary>Counts each decoded flow, corrects its times, and puts it in its partition's batch.</summary>
internal sealed class LiveFlowDispatcher(
    ExporterTable exporters,
    CountOnceFilter countOnce,
    Partitioner partitioner,
    PartitionBatcher batcher,
    ClockSource clock) : IFlowDispatcher
{
    /// <summary>
    /// A flow that ends at most this far in the future is moved back, because the cause is residual clock skew.
    /// </summary>
    private const long MaxTimeAhead = 2 * ClockSkewTracker.StepThreshold;

    /// <summary>Older flows are dropped. This is longer than the widest bin stays open.</summary>
    private const long MaxAge = 2 * TimeSpan.MillisecondsPerHour;

    private readonly long[] _dropped = new long[Enum.GetValues<DropReason>().Length];
    private ExporterState _exporter = new(default);
    private FlowTraits _trust;
    private long _arrival;

    public long Records { get; private set; }

    public long DroppedFor(DropReason reason) => reason switch
    {
        DropReason.QueueFull => batcher.RejectedRecords,
        DropReason.Uncollected => batcher.Uncollected,
        _ => _dropped[(int)reason],
    };

    public void BeginDatagram(ExporterState exporter, FlowTraits trust, long arrival) =>
        (_exporter, _trust, _arrival) = (exporter, trust, arrival);

    /// <summary>Sets the context for pending flows that are released by the periodic tick, between datagrams.</summary>
    public void BeginTick(long now) => (_trust, _arrival) = (exporters.TrustOf(_exporter.Address), now);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Route(ReadOnlySpan<Flow> flows, ReadOnlySpan<ObservedAt> observedAt)
    {
        for (var index = 0; index < flows.Length; index++)
        {
            Route(flows[index], observedAt[index]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Route(in Flow flow, ObservedAt observedAt)
    {
        var (exporter, trust) = flow.Exporter == _exporter.Address
            ? (_exporter, _trust)
            : (exporters.GetOrTransient(flow.Exporter), exporters.TrustOf(flow.Exporter));
        var records = flow.Has(FlowTraits.Reply) ? 0 : 1;
        Records += records;
        exporter.Count(flow, records);

        if (countOnce.Decide(flow, observedAt, _arrival) is not CountDecision.Counted and var decision)
        {
            var reason = decision == CountDecision.Duplicate ? DropReason.Duplicate : DropReason.NotAtBorder;
            Drop(reason, exporter, records);
            return;
        }

        var shift = 0L;
        if (clock == ClockSource.Wall)
        {
            var timeAhead = flow.End - exporter.Clock.Correction - _arrival;
            if (timeAhead is > MaxTimeAhead or < -MaxAge)
            {
                Drop(timeAhead > 0 ? DropReason.DatedInFuture : DropReason.DatedLongAgo, exporter, records);
                return;
            }

            shift = exporter.Clock.Correction + Math.Max(0, timeAhead);
        }

        var partition = partitioner.IndexOf(flow);
        var batch = batcher.BatchOf(partition);
        ref var routed = ref batch.Next;
        routed = flow;
        routed.Start = flow.Start - shift;
        routed.End = flow.End - shift;
        routed.Traits = flow.Traits | trust;
        routed.MayBeCountedTwice = countOnce.MayCountTwice(flow.Exporter, _arrival);
        if (flow.End - flow.Start > MaxAge)
        {
            KeepLatestPart(ref routed);
        }

        batch.AddNext();
        if (batch.IsFull)
        {
            batcher.Close(partition);
        }
    }

    /// <summary>A record of ten days would otherwise open ten days of bins. Its rate stays the same.</summary>
    private static void KeepLatestPart(ref Flow flow)
    {
        var share = (double)MaxAge / (flow.End - flow.Start);
        flow.Start = flow.End - MaxAge;
        flow.Packets = (long)Math.Ceiling(flow.Packets * share);
        flow.Bytes = (long)Math.Ceiling(flow.Bytes * share);
        flow.Traits |= FlowTraits.Resumed;
    }

    private void Drop(DropReason reason, ExporterState exporter, int records)
    {
        _dropped[(int)reason] += records;
        exporter.NotAtBorder += reason == DropReason.NotAtBorder ? records : 0;
        exporter.Duplicates += reason == DropReason.Duplicate ? records : 0;
        exporter.Misdated += reason is DropReason.DatedInFuture or DropReason.DatedLongAgo ? records : 0;
    }
}
