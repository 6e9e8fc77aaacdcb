namespace Anomaly.Simulation;

/// <summary>A few businesses that upload to their storage every night.</summary>
internal sealed class Backups(HostPopulation population, ulong seed) : ITrafficSource
{
    private const int Businesses = 6;

    private static readonly JobSchedule Nightly = new(Period.Day, Offset: Period.Hour, Length: 3 * Period.Hour);

    public TrafficSourceProfile Profile { get; } =
        new(
            Frequency: 0.0005,
            new SizeDistribution(100_000, 1_000_000, Tail: 1.2),
            LongestDuration: 15 * Period.Minute);

    public double ActivityAt(long time) => Nightly.ActivityAt(time);

    public Conversation Draw(long start, long packets, Prng random)
    {
        var business = random.Below(Businesses);
        var id = seed + (ulong)business;
        var ipv6 = business == 0 && population.HasIpv6;
        var client = Endpoint.Ephemeral(population.Addresses.Customer(id, ipv6), random);
        var storage = new Endpoint(population.Addresses.Remote(id, ipv6), 22);
        var transfer = Transfer.Bulk(start, packets, random.LogUniform(10e6, 40e6)) with { IsUpload = true };
        return Conversation.Tcp(client, storage, transfer);
    }
}
