using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Turns counters that run from the start of a flow into the increase since its previous record.</summary>
internal sealed class RunningTotalReader(RecordLayout layout, CounterFieldReader counters)
{
    private const ulong IdleTimeout = 1;
    private const ulong EndOfFlow = 3;
    private const long LongestExportInterval = 5 * TimeSpan.MillisecondsPerMinute;

    private readonly RecordField _endReason = layout.Find(InformationElement.FlowEndReason);

    /// <summary>Reduces the flows to the counts not reported before. False when the record has nothing new.</summary>
    public bool TryKeepNew(DataRecord record, ulong key, in RecordContext context, ref Flow forward, ref Flow reply)
    {
        // Totals are compared unscaled, because the sampling rate may change or arrive while a flow lasts.
        var rate = forward.Sampling;
        var totals = new BidirectionalCounts(
            forward.Packets / rate, forward.Bytes / rate, reply.Packets / rate, reply.Bytes / rate);
        var table = context.Reported.Totals;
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

        if (!continues && !RunsOnWithNewStart(new(period, previous), forward, totals, context))
        {
            return true;
        }

        var added = IncreaseOf(totals, previous);
        (forward.Packets, forward.Bytes) = (Scale(added.Packets), Scale(added.Bytes));
        (reply.Packets, reply.Bytes) = (Scale(added.ReplyPackets), Scale(added.ReplyBytes));
        var latestStart = forward.End - KeptStartCorrector.MinDuration;
        var earliestStart = forward.Start < forward.End || continues ? forward.Start : 0;
        forward.Start = reply.Start = Math.Max(earliestStart, Math.Min(period.End, latestStart));
        return added != default;

        long Scale(long count) => SamplingScaler.Multiply((ulong)count, rate);
    }

    /// <summary>The start moves if the exporter resets it, sets its clock, or sends no times.</summary>
    private static bool RunsOnWithNewStart(
        in RunningTotals previous, in Flow flow, in BidirectionalCounts totals, in RecordContext context)
    {
        var (period, counts) = previous;
        var pause = flow.Start - period.End;
        if (pause < -ReportedPeriod.Tolerance)
        {
            // Two flows with the same key cannot overlap.
            return flow.End > period.End && totals.Covers(counts);
        }

        var longestPause = flow.Start == flow.End ? LongestExportInterval : ReportedPeriod.Tolerance;
        return pause <= longestPause && flow.End - period.End >= KeptStartCorrector.MinDuration
            && context.Habits.Totals.RunOn(SizeOf(counts), SizeOf(totals));
    }

    private static long SizeOf(in BidirectionalCounts counts) => counts.Packets > 0 ? counts.Packets : counts.Bytes;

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
