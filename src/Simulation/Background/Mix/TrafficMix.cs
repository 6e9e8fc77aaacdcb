namespace Anomaly.Simulation;

/// <summary>The kinds of ordinary traffic on a link.</summary>
/// <param name="Sources">Each with a factor on the frequency of its profile.</param>
/// <param name="SwingOverMinutes">The largest fraction by which each source's rate drifts.</param>
internal sealed record TrafficMix(
    IReadOnlyList<(ITrafficSource Source, double Weight)> Sources, double SwingOverMinutes, double SwingOverSeconds)
{
    private const int NatAddresses = 32;
    private const int RecordsPerMinuteOfSharer = 250;

    public static TrafficMix Of(LinkOptions link, HostPopulation population, Prng random) =>
        link.IsBackbone ? Backbone(link, population, random) : SmallLink(link, population, random);

    private static TrafficMix SmallLink(LinkOptions link, HostPopulation population, Prng random)
    {
        ITrafficSource[] sources =
        [
            new UserSessions(population),
            new WebServers(population),
            new DnsResolvers(population),
            new CarrierNat(population, addresses: 1),
            new PeerToPeer(population, random.Bits(), PeerToPeer.FewestSharers),
            new Downloads(population),
            new Backups(population, random.Bits()),
            new ActiveFtp(population, random),
            new SnmpPollers(population, random),
            new BackgroundScanners(population, random.Bits()),
            .. link.HasCdn ? [new Cdn(population, random.Bits())] : Array.Empty<ITrafficSource>(),
        ];
        return new([.. sources.Select(source => (source, 1.0))], SwingOverMinutes: 0.1, SwingOverSeconds: 0.3);
    }

    // Jobs of single hosts are left out, because they do not grow with the link. More users give a smoother total.
    private static TrafficMix Backbone(LinkOptions link, HostPopulation population, Prng random)
    {
        var sharers = Math.Max(PeerToPeer.FewestSharers, link.RecordsPerMinute / RecordsPerMinuteOfSharer);
        (ITrafficSource, double)[] sources =
        [
            (new UserSessions(population), 1),
            (new WebServers(population), 0.5),
            (new DnsResolvers(population), 0.35),
            (new NameServers(population), 1),
            (new CarrierNat(population, NatAddresses), 2.5),
            (new PeerToPeer(population, random.Bits(), sharers), 1),
            (new Cdn(population, random.Bits()), 1),
            (new Downloads(population), 1),
            (new FastDownloads(population), 1),
            (new SpeedTests(population, random.Bits()), 1),
            (new VpnTunnels(population), 1),
            (new VideoFeeds(population), 1),
            (new GameSessions(population), 1),
            (new BackgroundScanners(population, random.Bits()), 0.6),
        ];
        return new(sources, SwingOverMinutes: 0.05, SwingOverSeconds: 0.1);
    }
}
