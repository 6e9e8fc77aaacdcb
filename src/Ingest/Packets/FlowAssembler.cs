using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Aggregates packets into one-way flows, and writes them in the order of their first packets.</summary>
/// <param name="capacity">
/// The maximum number of open flows. Above it the oldest is written early, which at worst splits it.
/// </param>
internal sealed class FlowAssembler(FlowWriter output, uint sampling, int capacity)
{
    public const int DefaultCapacity = 256 * 1024;
    private const long IdleTimeout = 15 * TimeSpan.MillisecondsPerSecond;
    private const long ActiveTimeout = 60 * TimeSpan.MillisecondsPerSecond;

    private readonly ActiveFlowTable _table = new();
    private readonly FragmentPortCache _fragments = new();

    /// <param name="time">Milliseconds since 1970.</param>
    public void Add(in PacketHeaders packet, long time)
    {
        // Use this packet's time, not the latest so far, so that one wrong timestamp does not delay expiry.
        while (_table.Count > 0 && Math.Abs(time - _table.Oldest.Start) > ActiveTimeout + IdleTimeout)
        {
            WriteOldest();
        }

        var single = FlowOf(packet, time);
        ref var open = ref _table.FindNewest(FlowKey.Of(single));
        if (!Unsafe.IsNullRef(ref open) && Continues(open, time))
        {
            open.Start = Math.Min(open.Start, time);
            open.End = Math.Max(open.End, time);
            open.Packets++;
            open.Bytes += single.Bytes;
            open.TcpFlags |= single.TcpFlags;
            return;
        }

        if (_table.Count == capacity)
        {
            WriteOldest();
        }

        _table.Add(single);
    }

    public void Flush()
    {
        while (_table.Count > 0)
        {
            WriteOldest();
        }
    }

    // Packets from several queues or interfaces are not quite in order.
    private static bool Continues(in Flow flow, long time) =>
        time - flow.End <= IdleTimeout
        && flow.Start - time <= IdleTimeout
        && Math.Max(flow.End, time) - Math.Min(flow.Start, time) < ActiveTimeout;

    private Flow FlowOf(in PacketHeaders packet, long time)
    {
        var ports = _fragments.Resolve(packet, time);
        return new Flow
        {
            Start = time,
            End = time,
            Source = packet.Source,
            Destination = packet.Destination,
            Protocol = packet.Protocol,
            SourcePort = ports.Source,
            DestinationPort = ports.Destination,
            TcpFlags = packet.TcpFlags,
            Packets = 1,
            Bytes = packet.IpLength,
            Sampling = sampling,
        };
    }

    private void WriteOldest()
    {
        var flow = _table.Oldest;
        _table.RemoveOldest();
        flow.SetCounts((ulong)flow.Packets, (ulong)flow.Bytes);
        output.Write(flow);
    }
}
