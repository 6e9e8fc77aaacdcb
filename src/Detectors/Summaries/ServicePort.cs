using Anomaly.Core;

namespace Anomaly.Detectors.Summaries;

/// <summary>A protocol, with a port if it has any.</summary>
internal readonly record struct ServicePort(byte Protocol, ushort? Port)
{
    public static ServicePort At(in Flow flow, ushort port) =>
        new(flow.Protocol, flow.Protocol is IpProtocol.Tcp or IpProtocol.Udp or IpProtocol.Sctp ? port : null);

    public override string ToString() => IpProtocol.NameOf(Protocol) + (Port is null ? "" : $"/{Port}");
}
