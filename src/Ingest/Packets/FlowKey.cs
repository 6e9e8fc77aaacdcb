using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Two addresses, a protocol, and the ports or fragment id that identify a flow or a datagram.</summary>
/// <param name="Detail">Both ports of a flow, or the id of a fragmented datagram.</param>
internal readonly record struct FlowKey(Address Source, Address Destination, byte Protocol, uint Detail)
{
    // Attackers choose the keys, and must not be able to choose their buckets. No output depends on the seed.
    private static readonly ulong Seed = (ulong)Random.Shared.NextInt64();

    public static FlowKey Of(in Flow flow) =>
        new(flow.Source, flow.Destination, flow.Protocol, ((uint)flow.SourcePort << 16) | flow.DestinationPort);

    public override int GetHashCode() =>
        (int)StableHash.Combine(Destination.Hash(Source.Hash(Seed)), ((ulong)Protocol << 32) | Detail);
}
