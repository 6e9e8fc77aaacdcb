namespace Anomaly.Simulation;

/// <summary>Six connections that fill a line of 100 to 900 Mbit/s for twelve seconds, like a short flood.</summary>
internal sealed class SpeedTests(HostPopulation population, ulong seed) : ITrafficSource
{
    private const int Servers = 10;
    private const long Length = 12 * Period.Second;

    public TrafficSourceProfile Profile { get; } =
        new(Frequency: 0.0007, new SizeDistribution(25_000, 225_000, Tail: 0.3), Length) { Connections = 6 };

    public double ActivityAt(long time) => population.Activity.At(time);

    public Conversation Draw(long start, long packets, Prng random)
    {
        var ipv6 = population.DrawIpv6(random);
        var client = Endpoint.Ephemeral(population.Addresses.Customer(random.Bits(), ipv6), random);
        var server = new Endpoint(population.Addresses.Remote(seed + (ulong)random.Below(Servers), ipv6), 8080);
        var transfer = new Transfer(start, Length, packets, Transfer.FullPacket) { IsUpload = random.NextBool(0.4) };
        return Conversation.Tcp(client, server, transfer);
    }
}
