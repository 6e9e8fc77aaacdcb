using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>Splits records into their sampled packets, evenly spaced and in time order.</summary>
internal static class FlowToPacketSplitter
{
    // A record is exported within the active timeout of its start, and those of one second come in any order.
    private const long Disorder = SimulatedExporter.ActiveTimeout + Period.Second;

    private const TcpControl Closing = TcpControl.Fin | TcpControl.Rst;

    public static IEnumerable<(long Time, Flow Packet)> Of(IEnumerable<Flow> flows)
    {
        var waiting = new PriorityQueue<(Flow Record, long Next), long>();
        foreach (var flow in flows)
        {
            waiting.Enqueue((flow, 0), flow.Start);
            while (waiting.TryPeek(out _, out var time) && time < flow.Start - Disorder)
            {
                yield return (time, TakeNext(waiting));
            }
        }

        while (waiting.TryPeek(out _, out var time))
        {
            yield return (time, TakeNext(waiting));
        }
    }

    private static Flow TakeNext(PriorityQueue<(Flow Record, long Next), long> waiting)
    {
        var (record, index) = waiting.Dequeue();
        var last = Math.Max(1, record.Packets / record.Sampling) - 1;
        if (index < last)
        {
            waiting.Enqueue((record, index + 1), new Period(record.Start, record.End).TimeOf(index + 1, last));
        }

        var flags = FlagsOf(record, isFirst: index == 0, isLast: index == last);
        return FlowRecordSplitter.Of(record, index, last + 1) with { TcpFlags = flags };
    }

    /// <summary>A connection opens once and closes once. Floods and scans repeat one packet.</summary>
    private static TcpControl FlagsOf(in Flow record, bool isFirst, bool isLast)
    {
        var all = record.TcpFlags;
        var isConnection = all.HasFlag(TcpControl.Ack) && (all & (TcpControl.Psh | TcpControl.Fin)) != 0;
        var isAborted = all.HasFlag(TcpControl.Syn | TcpControl.Rst);
        if ((isFirst && isLast) || !(isConnection || isAborted))
        {
            return all;
        }

        if (isFirst && all.HasFlag(TcpControl.Syn))
        {
            // The record does not say which side opened, but a server mostly has the lower port.
            var isServer = record.SourcePort < record.DestinationPort;
            return isServer ? TcpControl.Syn | (all & TcpControl.Ack) : TcpControl.Syn;
        }

        return all & ~TcpControl.Syn & ~(isLast ? TcpControl.None : Closing);
    }
}
