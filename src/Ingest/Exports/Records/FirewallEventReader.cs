using Anomaly.Core;
using static Anomaly.Ingest.InformationElement;

namespace Anomaly.Ingest;

/// <summary>Reads firewall events, and removes the counts that a later event repeats from earlier ones.</summary>
internal sealed class FirewallEventReader
{
    private const ulong Deleted = 2;
    private const ulong Updated = 5;

    private readonly RecordField _event;
    private readonly RecordField _connection;
    private readonly bool _hasTotals;

    private FirewallEventReader(RecordLayout layout, RecordField firewallEvent, bool hasTotals) =>
        (_event, _connection, _hasTotals) = (firewallEvent, layout.Find(FlowId), hasTotals);

    /// <summary>Null for records that are not events, or whose counters are plain deltas and never repeat.</summary>
    public static FirewallEventReader? For(RecordLayout layout)
    {
        var firewallEvent = layout.Find(FirewallEvent, AsaFirewallEvent);
        var hasTotals = !layout.Find(InitiatorOctets).Exists;
        var canRepeat = !layout.Find(OctetDeltaCount, PostOctetDeltaCount).Exists
            && layout.Find(InitiatorOctets, OctetTotalCount).Exists;
        return firewallEvent.Exists && canRepeat ? new FirewallEventReader(layout, firewallEvent, hasTotals) : null;
    }

    /// <summary>Reduces the flows to the counts not reported before. False when the record has nothing new.</summary>
    public bool TryKeepNew(
        DataRecord record, RecentFlowTable<FirewallConnection> connections, ref Flow forward, ref Flow reply)
    {
        if (record[_event] is not (Deleted or Updated))
        {
            return true;
        }

        var reported = new BidirectionalCounts(forward.Packets, forward.Bytes, reply.Packets, reply.Bytes);
        ref var connection = ref connections.Find(KeyOf(record, forward));
        var countedUntil = connection.LastTime;
        var added = connection.Count(reported, forward.End, record[_event] == Deleted, _hasTotals);
        (forward.Packets, forward.Bytes, reply.Packets, reply.Bytes) = added;

        // Every event gives the start of the connection, but its counts are those since the event before.
        forward.Start = reply.Start = Math.Max(forward.Start, Math.Min(countedUntil, forward.End));
        return added != default || reported == default;
    }

    private ulong KeyOf(DataRecord record, in Flow flow)
    {
        var transport = ((ulong)flow.Protocol << 32) | ((ulong)flow.SourcePort << 16) | flow.DestinationPort;
        var connection = StableHash.Combine(record[_connection], transport);
        return flow.Exporter.Hash(flow.Source.Hash(flow.Destination.Hash(connection)));
    }
}
