using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Creates the reverse flow of a bidirectional record.</summary>
internal static class ReplyFlow
{
    /// <summary>The responder's half of a bidirectional record, still without counts or TCP flags.</summary>
    public static Flow To(in Flow forward)
    {
        var reply = forward with
        {
            Source = forward.Destination,
            Destination = forward.Source,
            SourcePort = forward.DestinationPort,
            DestinationPort = forward.SourcePort,
            SourceAs = forward.DestinationAs,
            DestinationAs = forward.SourceAs,
            InputInterface = forward.OutputInterface,
            OutputInterface = forward.InputInterface,
            Packets = 0,
            Bytes = 0,
            TcpFlags = TcpControl.None,
            Traits = FlowTraits.Reply | (forward.Traits & FlowTraits.UncertainRate),
        };
        if (IpProtocol.IsIcmp(forward.Protocol))
        {
            var type = IcmpPort.CounterpartOf(forward.Protocol, (byte)(forward.DestinationPort >> 8));
            reply.SourcePort = 0;
            reply.DestinationPort = type is null ? forward.DestinationPort : IcmpPort.Of(type.Value, 0);
        }

        return reply;
    }
}
