namespace Anomaly.Core;

internal static class FlowTuples
{
    /// <summary>A hash of the addresses, the ports and the protocol.</summary>
    public static ulong TupleHash(this in Flow flow)
    {
        var transport = ((ulong)flow.Protocol << 32) | ((ulong)flow.SourcePort << 16) | flow.DestinationPort;
        return flow.Source.Hash(flow.Destination.Hash(transport));
    }
}
