using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>File sharers. They contact many peers on odd ports, and many of those never answer.</summary>
internal sealed class PeerToPeer(HostPopulation population, ulong seed, int sharers) : ITrafficSource
{
    public const int FewestSharers = 16;

    private const long Stay = 5 * Period.Hour;
    private const int SmallestTransfer = 10;

    public TrafficSourceProfile Profile { get; } =
        new(Frequency: 15, new SizeDistribution(2, 20_000, Tail: 0.8), LongestDuration: 5 * Period.Minute);

    public double ActivityAt(long time) => (1 + population.Activity.At(time)) / 2;

    public Conversation Draw(long start, long packets, Prng random)
    {
        var sharer = DrawSharer(start, random);
        var peer = Endpoint.Unprivileged(population.Addresses.Remote(random.Bits(), !sharer.Address.IsV4), random);
        var isOutgoing = random.NextBool(0.6);
        var (client, server) = isOutgoing ? (sharer, peer) : (peer, sharer);
        if (packets < SmallestTransfer)
        {
            var lookup = new Transfer(start, random.Below(2000), packets, random.Between(100, 450));
            var exchange = Conversation.Udp(client, server, lookup);
            return isOutgoing && random.NextBool(0.35) ? new Conversation(exchange.Request) : exchange;
        }

        var duration = Math.Min(packets * random.Between(5, 100), Profile.LongestDuration);
        var transfer = new Transfer(start, duration, packets, random.Between(900, 1450))
        {
            IsUpload = random.NextBool(0.5),
        };
        return random.NextBool(0.5)
            ? Conversation.Udp(client, server, transfer)
            : Conversation.Tcp(Endpoint.Ephemeral(client.Address, random), server, transfer);
    }

    // File sharers leave one at a time, and a new one replaces each.
    private Endpoint DrawSharer(long time, Prng random)
    {
        var place = random.Below(sharers);
        var turn = (time + (place * Stay / sharers)) / Stay;
        var id = StableHash.Combine(seed + (ulong)place, (ulong)turn);
        var address = population.Addresses.Customer(id, population.DrawIpv6(random));
        return new Endpoint(address, (ushort)(6881 + (id % 50_000)));
    }
}
