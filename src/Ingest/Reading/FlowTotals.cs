using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>The sums and the time span of the flows read.</summary>
internal sealed class FlowTotals
{
    private long _packets;
    private long _bytes;
    private long _start = long.MaxValue;
    private long _end;
    private FlowTraits _traitsSeen;

    public long Records { get; private set; }

    public long? Packets => Records == 0 || _traitsSeen.HasFlag(FlowTraits.HasPackets) ? _packets : null;

    public long? Bytes => Records == 0 || _traitsSeen.HasFlag(FlowTraits.HasBytes) ? _bytes : null;

    public long? Start => Records > 0 ? _start : null;

    public long? End => Records > 0 ? _end : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(FlowBatch batch)
    {
        // A batch's sums cannot overflow, and locals stay in registers.
        var (packets, bytes, records) = (0L, 0L, 0);
        var (start, end, seen) = (_start, _end, _traitsSeen);
        foreach (ref readonly var flow in batch.Flows)
        {
            packets += flow.Packets;
            bytes += flow.Bytes;
            records += flow.Has(FlowTraits.Reply) ? 0 : 1;
            start = Math.Min(start, flow.Start);
            end = Math.Max(end, flow.End);
            seen |= flow.Traits;
        }

        (_start, _end, _traitsSeen) = (start, end, seen);
        (_packets, _bytes) = (SaturatingSum(_packets, packets), SaturatingSum(_bytes, bytes));
        Records += records;
    }

    private static long SaturatingSum(long left, long right) => long.CreateSaturating((ulong)left + (ulong)right);
}
