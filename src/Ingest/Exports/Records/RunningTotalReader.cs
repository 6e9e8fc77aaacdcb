using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Turns counters that run from the start of a flow into the increase since its previous record.</summary>
internal sealed class RunningTotalReader(RecordLayout layout, CounterFieldReader counters)
{
    private const ulong IdleTimeout = 1;
    private const ulong EndOfFlow = 3;

    private readonly RecordField _endReason = layout.Find(InformationElement.FlowEndReason);

    /// <summary>Reduces the flows to the counts not reported before. False when the record has nothing new.</summary>
    public bool TryKeepNew(
        DataRecord record, ulong key, RecentFlowTable<RunningTotals> table, ref Flow forward, ref Flow reply)
    {
        // Totals are compared unscaled, because the sampling rate may change or arrive while a flow lasts.
        var rate = forward.Sampling;
        var totals = new BidirectionalCounts(
            forward.Packets / rate, forward.Bytes / rate, reply.Packets / rate, reply.Bytes / rate);
        ref var entry = ref table.Find(key);
        var (period, previous) = entry;
        var continues = period.HasStart(forward.Start);
        if (continues && forward.End < period.End - ReportedPeriod.Tolerance)
        {
            // It has arrived after a later record, which included it.
            return false;
        }

        entry = new RunningTotals(new ReportedPeriod(forward.Start, forward.End), totals);
        if (record[_endReason] is IdleTimeout or EndOfFlow)
        {
            table.Remove(key);
        }

        if (!continues)
        {
            return true;
        }

        var added = IncreaseOf(totals, previous);
        (forward.Packets, forward.Bytes) = (Scale(added.Packets), Scale(added.Bytes));
        (reply.Packets, reply.Bytes) = (Scale(added.ReplyPackets), Scale(added.ReplyBytes));
        var latestStart = forward.End - KeptStartCorrector.MinDuration;
        forward.Start = reply.Start = Math.Max(forward.Start, Math.Min(period.End, latestStart));
        return added != default;

        long Scale(long count) => SamplingScaler.Multiply((ulong)count, rate);
    }

    private BidirectionalCounts IncreaseOf(in BidirectionalCounts totals, in BidirectionalCounts previous)
    {
        var added = totals.Minus(previous);
        if (counters.HasShortBytes && added.Packets >= 0 && added.ReplyPackets >= 0)
        {
            added = added with { Bytes = (uint)added.Bytes, ReplyBytes = (uint)added.ReplyBytes };
        }

        if (!counters.HasTotalPackets)
        {
            added = added with { Packets = totals.Packets, ReplyPackets = totals.ReplyPackets };
        }

        if (!counters.HasTotalBytes)
        {
            added = added with { Bytes = totals.Bytes, ReplyBytes = totals.ReplyBytes };
        }

        // Counters that have fallen were reset, and count from there.
        return added.Covers(default) ? added : totals;
    }
}
