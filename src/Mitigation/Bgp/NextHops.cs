using Anomaly.Core;

namespace Anomaly.Mitigation.Bgp;

/// <summary>The next hops of blackhole routes, for IPv4 and IPv6.</summary>
internal sealed record NextHops(Address V4, Address V6)
{
    /// <summary>The addresses that routers usually route to a null interface. The IPv6 one is from RFC 6666.</summary>
    public static NextHops Discard { get; } = new(Address.Parse("192.0.2.1"), Address.Parse("100::1"));

    /// <summary>An address family that is not given keeps its discard address.</summary>
    public static NextHops Parse(string text)
    {
        var hops = text.Split(',', StringSplitOptions.TrimEntries).Select(Address.Parse).ToLookup(hop => hop.IsV4);
        return hops.All(family => family.Count() == 1)
            ? new NextHops(hops[true].FirstOrDefault(Discard.V4), hops[false].FirstOrDefault(Discard.V6))
            : throw new FormatException($"'{text}' has two next hops of one family; give one for IPv4, one for IPv6");
    }

    public Address For(Prefix target) => target.First.IsV4 ? V4 : V6;
}
