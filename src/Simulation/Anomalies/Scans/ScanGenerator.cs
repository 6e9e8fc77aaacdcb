using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>How the target responds to a probe.</summary>
internal enum PortState
{
    Silent,
    Closed,
    Open,
}

/// <summary>A scanning tool: it sends probes at an even pace, and gets the answers that RFC 9293 prescribes.</summary>
internal sealed class ScanGenerator(ScanProbe probe, Address source, AnomalyBuildInputs context, Prng setup)
{
    // SYN, SYN-ACK, ACK and RST.
    private const int MaxPackets = 4;
    private const long RoundTrip = 40;
    private const byte SctpProtocol = 132;
    private const int SctpAbortSize = 36;

    // Tools that write raw packets often keep one source port; the system's connect() never does.
    private readonly Endpoint? _fixedSource =
        probe != ScanProbe.Connect && setup.NextBool(0.6) ? Endpoint.Ephemeral(source, setup) : null;

    private readonly double _probesPerMinute =
        Math.Max(context.MinRecordsPerMinute, context.RecordsPerMinute) * context.Link.Sampling;

    /// <param name="targetOf">Gives the target of the scan's n-th probe, and the state of that port.</param>
    public void Emit(Period minute, Func<long, (Endpoint, PortState)> targetOf, SimulatedExporter exporter, Prng random)
    {
        var first = ProbesBefore(minute.Start);
        var count = ProbesBefore(minute.End) - first;
        exporter.ObserveMany(count, MaxPackets, Build, random);

        Conversation Build(long index)
        {
            var (target, state) = targetOf(first + index);
            var from = _fixedSource ?? Endpoint.Ephemeral(source, random);
            return Exchange(Probe(from, target, minute.TimeOf(index, count)), state);
        }
    }

    private long ProbesBefore(long time) => (long)(_probesPerMinute * (time - context.Period.Start) / Period.Minute);

    private PacketTrain Probe(Endpoint from, Endpoint to, long time)
    {
        var bare = new PacketTrain(from, to, IpProtocol.Tcp, time, Duration: 0)
        {
            Packets = 1,
            PacketSize = ResponsePackets.BareTcpSize,
        };
        return probe switch
        {
            ScanProbe.Syn => bare with { Flags = TcpControl.Syn, PacketSize = 44 },
            ScanProbe.Connect => bare with { Flags = TcpControl.Syn, PacketSize = 60 },
            ScanProbe.Ack => bare with { Flags = TcpControl.Ack },
            ScanProbe.Fin => bare with { Flags = TcpControl.Fin },
            ScanProbe.Xmas => bare with { Flags = TcpControl.Fin | TcpControl.Psh | TcpControl.Urg },
            ScanProbe.Maimon => bare with { Flags = TcpControl.Fin | TcpControl.Ack },
            ScanProbe.Sctp => bare with { Protocol = SctpProtocol, PacketSize = 52 },
            ScanProbe.Udp => bare with { Protocol = IpProtocol.Udp, PacketSize = 28 },
            ScanProbe.Icmp => IcmpPackets.AsEchoRequest(bare with { PacketSize = 28 }),
            _ => bare,
        };
    }

    private Conversation Exchange(in PacketTrain sent, PortState state) => (probe, state) switch
    {
        (_, PortState.Silent) => new(sent),
        (ScanProbe.Icmp, _) => new(sent, ResponsePackets.EchoReply(sent, packets: 1)),
        (ScanProbe.Udp, PortState.Closed) => new(sent, ResponsePackets.PortUnreachable(sent)),
        (ScanProbe.Sctp, _) => new(sent, ResponsePackets.Reverse(sent, packets: 1, SctpAbortSize)),
        (ScanProbe.Ack or ScanProbe.Maimon, _) or (_, PortState.Closed) =>
            new(sent, ResponsePackets.Reset(sent, packets: 1)),
        (ScanProbe.Syn, _) => new(Aborted(sent, packets: 2, TcpControl.Rst), ResponsePackets.SynAck(sent, packets: 1)),
        (ScanProbe.Connect, _) =>
            new(Aborted(sent, packets: 3, TcpControl.Rst | TcpControl.Ack), ResponsePackets.SynAck(sent, packets: 1)),
        _ => new(sent),
    };

    private static PacketTrain Aborted(in PacketTrain syn, long packets, TcpControl reset) => syn with
    {
        Packets = packets,
        Duration = RoundTrip,
        Opening = TcpControl.Syn,
        Flags = TcpControl.Ack,
        Closing = reset,
    };
}
