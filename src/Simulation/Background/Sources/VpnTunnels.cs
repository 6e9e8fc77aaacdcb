using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>VPN tunnels of up to 500 Mbit/s. Each is one long flow without TCP, like a flood from one source.</summary>
internal sealed class VpnTunnels(HostPopulation population) : ITrafficSource
{
    // WireGuard, IPsec behind NAT, OpenVPN, and the two without ports.
    private static readonly (byte Protocol, ushort Port)[] Kinds =
    [
        (IpProtocol.Udp, 51820), (IpProtocol.Udp, 4500), (IpProtocol.Udp, 1194),
        (IpProtocol.Esp, 0), (IpProtocol.Gre, 0),
    ];

    public TrafficSourceProfile Profile { get; } =
        new(
            Frequency: 0.0001,
            new SizeDistribution(300_000, 60_000_000, Tail: 0.5),
            LongestDuration: 40 * Period.Minute);

    public double ActivityAt(long time) => population.Activity.At(time);

    public Conversation Draw(long start, long packets, Prng random)
    {
        var ipv6 = population.DrawIpv6(random);
        var (protocol, port) = random.Pick(Kinds);
        var office = population.Addresses.Customer(random.Bits(), ipv6);
        var from = port == 0 || random.NextBool(0.5) ? new Endpoint(office, port) : Endpoint.Ephemeral(office, random);
        var gateway = new Endpoint(population.Addresses.Remote(random.Bits(), ipv6), port);
        var outgoing = new PacketTrain(from, gateway, protocol, start, random.Between(15, 40) * Period.Minute);

        // One direction carries most of the data, and the other mostly the acknowledgements of what is inside.
        var data = (Packets: packets * 2 / 3, Size: random.Between(1000, 1450));
        var acks = (Packets: packets - data.Packets, Size: random.Between(110, 400));
        var (sent, received) = random.NextBool(0.35) ? (data, acks) : (acks, data);
        return new Conversation(
            outgoing with { Packets = sent.Packets, PacketSize = sent.Size },
            ResponsePackets.Reverse(outgoing, received.Packets, received.Size));
    }
}
