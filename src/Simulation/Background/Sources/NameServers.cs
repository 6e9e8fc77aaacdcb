namespace Anomaly.Simulation;

/// <summary>Own authoritative name servers. Small queries from thousands of resolvers look like a UDP flood.</summary>
internal sealed class NameServers(HostPopulation population) : ITrafficSource
{
    private const int RemoteResolvers = 40_000;

    public TrafficSourceProfile Profile { get; } = new(Frequency: 12, SizeDistribution.Exactly(2), Period.Second);

    public double ActivityAt(long time) => population.Activity.At(time);

    public Conversation Draw(long start, long packets, Prng random)
    {
        var ipv6 = population.DrawIpv6(random);
        var resolver = population.Addresses.Remote(~(ulong)random.Rank(RemoteResolvers, skew: 3), ipv6);
        var server = population.Addresses.NameServer(random.Below(SimulatedAddresses.NameServers), ipv6);
        var query = new Transfer(start, Duration: 0, packets, PacketSize: 100 + random.Rank(900, skew: 4))
        {
            RequestBytes = random.Below(25),
        };
        return Conversation.Udp(Endpoint.Unprivileged(resolver, random), new Endpoint(server, 53), query);
    }
}
