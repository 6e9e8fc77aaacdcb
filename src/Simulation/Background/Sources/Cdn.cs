using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>
/// A content delivery network. Its few edge servers send to thousands of customers, which looks like a network scan or
/// a carpet attack. Its many origin servers fill an own cache, which looks like a flood.
/// </summary>
internal sealed class Cdn(HostPopulation population, ulong seed) : ITrafficSource
{
    private const int Edges = 6;
    private const int Origins = 400;
    private const double FillShare = 0.25;

    public TrafficSourceProfile Profile { get; } =
        new(Frequency: 6, new SizeDistribution(40, 20_000, Tail: 1.1), WebConnection.LongestDuration);

    public double ActivityAt(long time) => population.Activity.At(time);

    public Conversation Draw(long start, long packets, Prng random)
    {
        if (random.NextBool(FillShare))
        {
            var cache = Endpoint.Ephemeral(population.Addresses.CdnCache, random);
            var origin = population.Addresses.Remote(seed + 1 + (ulong)random.Below(Origins), ipv6: false);
            return WebConnection.Draw(cache, origin, start, packets, random);
        }

        var ipv6 = population.DrawIpv6(random);
        var viewer = Endpoint.Ephemeral(population.DrawUser(start, ipv6, random), random);
        var site = Prefix.SubnetOf(population.Addresses.Remote(seed, ipv6)).First;
        var edge = site with { Low = site.Low + (ulong)random.Between(1, Edges) };
        return WebConnection.Draw(viewer, edge, start, packets, random);
    }
}
