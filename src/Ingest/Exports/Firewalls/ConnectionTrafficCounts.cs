namespace Anomaly.Ingest;

/// <summary>The counts of both directions of a connection.</summary>
internal readonly record struct ConnectionTrafficCounts(long Packets, long Bytes, long ReplyPackets, long ReplyBytes)
{
    public bool Covers(in ConnectionTrafficCounts part) =>
        Packets >= part.Packets && Bytes >= part.Bytes
        && ReplyPackets >= part.ReplyPackets && ReplyBytes >= part.ReplyBytes;

    public ConnectionTrafficCounts Plus(in ConnectionTrafficCounts other) => new(
        Packets + other.Packets,
        Bytes + other.Bytes,
        ReplyPackets + other.ReplyPackets,
        ReplyBytes + other.ReplyBytes);

    public ConnectionTrafficCounts Minus(in ConnectionTrafficCounts part) => new(
        Packets - part.Packets, Bytes - part.Bytes, ReplyPackets - part.ReplyPackets, ReplyBytes - part.ReplyBytes);
}
