namespace Anomaly.Simulation;

/// <summary>Addresses with many customers behind them: each talks to many hosts, from every port.</summary>
internal sealed class CarrierNat(HostPopulation population, int addresses) : ITrafficSource
{
    public TrafficSourceProfile Profile { get; } =
        new(Frequency: 10, new SizeDistribution(10, 50_000, Tail: 1.1), WebConnection.LongestDuration);

    public double ActivityAt(long time) => population.Activity.At(time);

    public Conversation Draw(long start, long packets, Prng random)
    {
        // Skip the random draw for a single address: it would change the flows of every small link.
        var gateway = population.Addresses.NatGateway(addresses == 1 ? 0 : random.Below(addresses));
        var client = Endpoint.Unprivileged(gateway, random);
        return WebConnection.Draw(client, population.DrawSite(ipv6: false, random), start, packets, random);
    }
}
