using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>Online games. Hundreds of players at an own server look like a flood of small UDP packets.</summary>
internal sealed class GameSessions(HostPopulation population) : ITrafficSource
{
    private const int PacketsPerSecondEachWay = 60;
    private const int FirstPort = 27015;
    private const int MatchesOfServer = 16;

    public TrafficSourceProfile Profile { get; } =
        new(Frequency: 0.006, new SizeDistribution(36_000, 216_000, Tail: 1), LongestDuration: 30 * Period.Minute);

    public double ActivityAt(long time) => population.Activity.At(time);

    public Conversation Draw(long start, long packets, Prng random)
    {
        var addresses = population.Addresses;
        var (player, server) = random.NextBool(0.6)
            ? (addresses.Remote(random.Bits(), ipv6: false), DrawOwnServer(random))
            : (addresses.Customer(random.Bits(), ipv6: false), population.DrawSite(ipv6: false, random));
        var match = new Endpoint(server, (ushort)(FirstPort + random.Below(MatchesOfServer)));
        var duration = packets / 2 * Period.Second / PacketsPerSecondEachWay;
        var moves = new PacketTrain(Endpoint.Ephemeral(player, random), match, IpProtocol.Udp, start, duration)
        {
            Packets = packets / 2,
            PacketSize = random.Between(70, 160),
        };
        return new Conversation(moves, ResponsePackets.Reverse(moves, moves.Packets, random.Between(150, 700)));
    }

    private Address DrawOwnServer(Prng random) =>
        population.Addresses.GameServer(random.Rank(SimulatedAddresses.GameServers, skew: 2));
}
