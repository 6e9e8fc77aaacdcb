namespace Anomaly.Simulation;

/// <summary>Own servers that are always busy with clients from everywhere.</summary>
internal sealed class WebServers(HostPopulation population) : ITrafficSource
{
    private const int Clients = 2_000_000;

    public static SizeDistribution Sizes { get; } = new(10, 5000, Tail: 1.2);

    public TrafficSourceProfile Profile { get; } = new(Frequency: 30, Sizes, WebConnection.LongestDuration);

    public double ActivityAt(long time) => population.Activity.At(time);

    public Conversation Draw(long start, long packets, Prng random)
    {
        var ipv6 = population.DrawIpv6(random);
        var server = population.Addresses.WebServer(random.Rank(SimulatedAddresses.WebServers, skew: 3), ipv6);
        var client = population.Addresses.Remote(~(ulong)random.Rank(Clients, skew: 2), ipv6);
        return WebConnection.Draw(Endpoint.Ephemeral(client, random), server, start, packets, random);
    }
}
