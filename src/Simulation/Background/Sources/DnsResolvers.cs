namespace Anomaly.Simulation;

/// <summary>Own resolvers. They ask thousands of name servers, whose answers look like a DNS reflection.</summary>
internal sealed class DnsResolvers(HostPopulation population) : ITrafficSource
{
    public TrafficSourceProfile Profile { get; } = new(Frequency: 60, SizeDistribution.Exactly(2), Period.Second);

    public double ActivityAt(long time) => population.Activity.At(time);

    public Conversation Draw(long start, long packets, Prng random)
    {
        var ipv6 = population.DrawIpv6(random);
        var resolver = population.Addresses.Resolver(random.Below(SimulatedAddresses.Resolvers), ipv6);
        var nameServer = new Endpoint(population.DrawSite(ipv6, random), 53);
        var answerSize = 90 + random.Rank(1150, skew: 4);
        var transfer = new Transfer(start, Duration: 0, packets, answerSize);
        return Conversation.Udp(Endpoint.Unprivileged(resolver, random), nameServer, transfer);
    }
}
