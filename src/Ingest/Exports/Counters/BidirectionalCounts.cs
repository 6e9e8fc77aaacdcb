namespace Anomaly.Ingest;

/// <summary>The counts of both directions of a connection.</summary>
internal readonly record struct BidirectionalCounts(long Packets, long Bytes, long ReplyPackets, long ReplyBytes)
{
    public bool Covers(in BidirectionalCounts part) =>
        Packets >= part.Packets && Bytes >= part.Bytes
        && ReplyPackets >= part.ReplyPackets && ReplyBytes >= part.ReplyBytes;

    public BidirectionalCounts Plus(in BidirectionalCounts other) => new(
        Packets + other.Packets,
        Bytes + other.Bytes,
        ReplyPackets + other.ReplyPackets,
        ReplyBytes + other.ReplyBytes);

    public BidirectionalCounts Minus(in BidirectionalCounts part) => new(
        Packets - part.Packets, Bytes - part.Bytes, ReplyPackets - part.ReplyPackets, ReplyBytes - part.ReplyBytes);
}
