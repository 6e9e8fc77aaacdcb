using Anomaly.Core;

namespace Anomaly.Ingest;

internal static class BidirectionalFlowWriter
{
    /// <summary>Writes the halves of a bidirectional record that carried traffic, as one record.</summary>
    public static void WriteBidirectional(this FlowWriter output, in Flow forward, in Flow reply)
    {
        if (HasNoTraffic(reply))
        {
            output.Write(forward);
        }
        else if (HasNoTraffic(forward))
        {
            output.Write(reply with { Traits = reply.Traits & ~FlowTraits.Reply });
        }
        else
        {
            output.Write(forward, reply);
        }
    }

    private static bool HasNoTraffic(in Flow flow) => flow.Packets == 0 && flow.Bytes == 0;
}
