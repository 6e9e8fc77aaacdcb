using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>
/// Chooses the addresses that detection uses when a record has two sets: before and after NAT, or outside and inside a
/// tunnel.
/// </summary>
internal sealed class EndpointResolver(IReadOnlyList<Prefix> networks)
{
    private static readonly NetworkSet Private = new(
        Array.ConvertAll(["10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "100.64.0.0/10", "fc00::/7"], Prefix.Parse));

    /// <summary>Null if none are configured.</summary>
    public NetworkSet? OwnNetworks { get; private set; } = SetOf(networks);

    public void SetNetworks(IReadOnlyList<Prefix> prefixes) => OwnNetworks = SetOf(prefixes);

    /// <summary>
    /// Both directions must name a translated host alike, whichever of its addresses each record has first. So the
    /// choice depends only on the pair: the one in the own networks, or else the public one, or else the outside one.
    /// </summary>
    /// <param name="outside">A source after translation, or a destination before it.</param>
    public bool PrefersOutside(Address inside, Address outside) => RankOf(outside) >= RankOf(inside);

    /// <summary>
    /// Whether a tunnel carries traffic of the own hosts. A flood of GRE packets has made-up inner headers, and must
    /// stay a flood at the address that receives it.
    /// </summary>
    public bool PrefersInner(Address outerSource, Address outerTarget, Address innerSource, Address innerTarget)
    {
        if (innerTarget == outerTarget)
        {
            return false;
        }

        return OwnNetworks is { } own
            ? own.Contains(innerTarget) || (own.Contains(innerSource) && own.Contains(outerSource))
            : new Prefix(outerTarget, outerTarget.IsV4 ? 16 : 32).Contains(innerTarget);
    }

    private static NetworkSet? SetOf(IReadOnlyList<Prefix> prefixes) => prefixes.Count > 0 ? new(prefixes) : null;

    private int RankOf(Address address) =>
        (OwnNetworks?.Contains(address) == true ? 2 : 0) + (Private.Contains(address) ? 0 : 1);
}
