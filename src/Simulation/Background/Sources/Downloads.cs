namespace Anomaly.Simulation;

/// <summary>Updates, games and films: 20 to 600 MB at the speed of a home line.</summary>
internal sealed class Downloads(HostPopulation population) : ITrafficSource
{
    public TrafficSourceProfile Profile { get; } =
        new(Frequency: 0.03, new SizeDistribution(20_000, 600_000, Tail: 1.2), LongestDuration: 10 * Period.Minute);

    public double ActivityAt(long time) => population.Activity.At(time);

    public Conversation Draw(long start, long packets, Prng random)
    {
        var ipv6 = population.DrawIpv6(random);
        var client = Endpoint.Ephemeral(population.DrawUser(start, ipv6, random), random);
        var server = new Endpoint(population.DrawSite(ipv6, random), 443);
        return Conversation.Tcp(client, server, Transfer.Bulk(start, packets, random.LogUniform(8e6, 60e6)));
    }
}
