using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Detectors.Summaries;

/// <summary>How much a flow, on its own, looks like a scanner's probe.</summary>
public enum ProbeSign : byte
{
    None,

    /// <summary>A small packet to a web server. With packet sampling, ordinary browsing looks the same.</summary>
    Weak,

    /// <summary>Short, small, and not the answer to anything.</summary>
    Clear,
}

/// <summary>Decides from a single flow whether it looks like a scanner's probe.</summary>
internal static class ProbeClassifier
{
    /// <summary>A reserved number, which stands for all protocols that have no ports.</summary>
    public const byte PortlessProtocols = 255;

    private const int MaxPackets = 4;

    /// <summary>
    /// Higher than for other probes: the operating system retransmits an unanswered SYN, and a scanner then retries.
    /// </summary>
    private const int MaxSyns = 12;

    public const int LargestPacket = 128;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ProbeSign SignOf(in Flow flow, TrafficClass trafficClass)
    {
        if (flow.Has(FlowTraits.Reply | FlowTraits.Resumed | FlowTraits.Unfinished)
            || !IsSmall(flow, trafficClass == TrafficClass.Syn ? MaxSyns : MaxPackets))
        {
            return ProbeSign.None;
        }

        return trafficClass switch
        {
            TrafficClass.Syn or TrafficClass.OddFlags => ProbeSign.Clear,
            TrafficClass.Icmp when IsIcmpRequest(flow) || flow.DestinationPort == 0 => ProbeSign.Clear,
            // A scanner of QUIC must pad its packets. Small ones are acknowledgements.
            TrafficClass.Udp when flow.DestinationPort == KnownPorts.Https => ProbeSign.None,
            TrafficClass.Udp or TrafficClass.Reflected or TrafficClass.OtherProtocol when !GoesToClient(flow) =>
                ProbeSign.Clear,
            TrafficClass.Ack or TrafficClass.Session when flow.Protocol == IpProtocol.Tcp && !GoesToClient(flow) =>
                SignOfTcp(flow),
            _ => ProbeSign.None,
        };
    }

    /// <summary>Echo and timestamp requests. Type 0 is both the echo reply and "the input does not say".</summary>
    public static bool IsIcmpRequest(in Flow flow)
    {
        var type = flow.DestinationPort >> 8;
        return flow.Protocol == IpProtocol.Icmp ? type is 8 or 13 : type == 128;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsSmall(in Flow flow, long mostPackets) =>
        flow.Packets <= mostPackets * flow.Sampling
        && flow.Bytes <= LargestPacket * Math.Max(flow.Packets, flow.Sampling);

    private static bool GoesToClient(in Flow flow) =>
        KnownPorts.IsServer(flow.SourcePort) && flow.DestinationPort >= 1024;

    /// <summary>ACK, Maimon and null scans, and any scan in an input without flags.</summary>
    private static ProbeSign SignOfTcp(in Flow flow)
    {
        if (flow.TcpFlags is not (TcpControl.None or TcpControl.Ack or (TcpControl.Fin | TcpControl.Ack)))
        {
            return ProbeSign.None;
        }

        var isWholeConnection =
            flow.TcpFlags == TcpControl.None && flow.Has(FlowTraits.HasPackets) && flow.Sampling == 1;
        return isWholeConnection || !KnownPorts.IsWeb(flow.DestinationPort) ? ProbeSign.Clear : ProbeSign.Weak;
    }
}
