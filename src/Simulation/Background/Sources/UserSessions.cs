using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>Customers who browse and stream.</summary>
internal sealed class UserSessions(HostPopulation population) : ITrafficSource
{
    private const long PageView = 20 * Period.Second;

    public TrafficSourceProfile Profile { get; } =
        new(Frequency: 100, new SizeDistribution(10, 50_000, Tail: 1.1), WebConnection.LongestDuration);

    public double ActivityAt(long time) => population.Activity.At(time);

    public Conversation Draw(long start, long packets, Prng random)
    {
        var ipv6 = population.DrawIpv6(random);
        var user = population.DrawUser(start, ipv6, random);
        var site = random.NextBool(0.5) ? SiteInView(user, start) : population.DrawSite(ipv6, random);
        return WebConnection.Draw(Endpoint.Ephemeral(user, random), site, start, packets, random);
    }

    // A page opens a burst of connections to its own site, besides those to third parties.
    private Address SiteInView(Address user, long time) =>
        population.DrawSite(!user.IsV4, new Prng(user.Hash((ulong)(time / PageView))));
}
