namespace Anomaly.Simulation;

/// <summary>Gigabytes over a fibre line, at 40 to 800 Mbit/s. Half are QUIC, which looks like a UDP flood.</summary>
internal sealed class FastDownloads(HostPopulation population) : ITrafficSource
{
    public TrafficSourceProfile Profile { get; } =
        new(Frequency: 0.002, new SizeDistribution(100_000, 6_000_000, Tail: 1), LongestDuration: 20 * Period.Minute);

    public double ActivityAt(long time) => population.Activity.At(time);

    public Conversation Draw(long start, long packets, Prng random)
    {
        var ipv6 = population.DrawIpv6(random);
        var client = Endpoint.Ephemeral(population.DrawUser(start, ipv6, random), random);
        var server = new Endpoint(population.DrawSite(ipv6, random), 443);
        var transfer = Transfer.Bulk(start, packets, random.LogUniform(40e6, 800e6));
        return random.NextBool(0.5)
            ? Conversation.Udp(client, server, transfer with { PacketSize = random.Pick([1278, 1378, 1480]) })
            : Conversation.Tcp(client, server, transfer);
    }
}
