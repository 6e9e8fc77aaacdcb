using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>
/// Turns the first bytes of a sampled frame into a flow of one packet, with the length that its IP header gives.
/// </summary>
internal static class SampledPacket
{
    /// <summary>Fills in a flow whose sampling rate is set. False when the frame shows no IP header.</summary>
    /// <param name="wireLength">The length of the whole frame; zero if unknown.</param>
    /// <param name="endpoints">Null to stay outside tunnels.</param>
    public static bool TryRead(
        ReadOnlySpan<byte> frame, LinkType linkType, int wireLength, EndpointResolver? endpoints, ref Flow flow)
    {
        if (!PacketHeaders.TryRead(frame, linkType, wireLength, endpoints, out var headers))
        {
            return false;
        }

        flow.Source = headers.Source;
        flow.Destination = headers.Destination;
        flow.Protocol = headers.Protocol;
        flow.SourcePort = headers.SourcePort;
        flow.DestinationPort = headers.DestinationPort;
        flow.TcpFlags = headers.TcpFlags;
        flow.SetCounts(packets: 1, bytes: (ulong)headers.IpLength);
        return true;
    }
}
