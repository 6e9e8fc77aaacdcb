using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>The host or prefix that a flood targets, and the replies that it still sends.</summary>
internal sealed class FloodVictim(Prefix prefix, Prng setup)
{
    // Hosts limit the rate of their ICMP errors.
    private const double UnreachableShare = 0.03;

    // Most addresses of a prefix are unused or firewalled.
    private readonly double _answeredShare = prefix.IsHost ? setup.Uniform(0.05, 0.6) : setup.Uniform(0.02, 0.15);

    public Prefix Prefix => prefix;

    public static FloodVictim Draw(FloodSpec spec, AnomalyBuildInputs context, bool ipv6, Prng random)
    {
        var host = context.Receiver(spec.Direction, random.Bits(), ipv6);
        var prefix = spec.Target ?? spec.Aim switch
        {
            FloodAim.BusyServer => Prefix.Host(context.Addresses.WebServer(rank: 0, ipv6)),
            FloodAim.Carpet => new Prefix(host, spec.CarpetLength ?? (ipv6 ? 48 : random.Pick([24, 24, 23, 22]))),
            _ => Prefix.Host(host),
        };
        return new FloodVictim(prefix, random);
    }

    public PacketTrain Answer(in PacketTrain attack, Prng random)
    {
        var answered = random.Round(attack.Packets * _answeredShare);
        return attack switch
        {
            { Protocol: IpProtocol.Tcp, Flags: TcpControl.Syn } => ResponsePackets.SynAck(attack, answered),
            { Protocol: IpProtocol.Tcp, Flags: not TcpControl.Rst } => ResponsePackets.Reset(attack, answered),
            { Protocol: IpProtocol.Icmp or IpProtocol.IcmpV6 } => ResponsePackets.EchoReply(attack, answered),
            { Protocol: IpProtocol.Udp, To.Port: > 0 } when random.NextBool(UnreachableShare) =>
                ResponsePackets.PortUnreachable(attack),
            _ => default,
        };
    }
}
