using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>The hosts of a link and the activity of its users, which all traffic sources share.</summary>
internal sealed class HostPopulation
{
    private const double Ipv6Share = 0.2;
    private const int Sites = 20_000;

    private readonly ulong _seed;
    private readonly int _usersOnline;

    public HostPopulation(LinkOptions link)
    {
        var random = new Prng(link.Seed).Fork("population");
        _seed = random.Bits();
        Addresses = new SimulatedAddresses(random.Bits());
        Activity = new HumanActivity(random);
        HasIpv6 = !link.Ipv4Only;

        // A sampled record stands for more traffic, and so for more people.
        _usersOnline = (int)Math.Clamp(link.RecordsPerMinute * Math.Sqrt(link.Sampling) / 4, 300, 30_000);
    }

    public SimulatedAddresses Addresses { get; }

    public HumanActivity Activity { get; }

    public bool HasIpv6 { get; }

    public bool DrawIpv6(Prng random) => random.NextBool(Ipv6Share) && HasIpv6;

    /// <summary>
    /// Picks a customer who is online. Each popularity rank moves to another customer after two minutes to two hours,
    /// so hosts become busy and idle all the time.
    /// </summary>
    public Address DrawUser(long time, bool ipv6, Prng random)
    {
        var rank = StableHash.Combine(_seed, (ulong)random.Rank(_usersOnline, skew: 2));
        var stay = (long)(2 * Period.Minute / Math.Max(Prng.UnitOf(rank), 1.0 / 60));
        var turn = (time + (uint)rank) / stay;
        return Addresses.Customer(StableHash.Combine(rank, (ulong)turn), ipv6);
    }

    /// <summary>A remote server; a few large platforms get much of the traffic.</summary>
    public Address DrawSite(bool ipv6, Prng random) => Addresses.Remote((ulong)random.Rank(Sites, skew: 3), ipv6);
}
