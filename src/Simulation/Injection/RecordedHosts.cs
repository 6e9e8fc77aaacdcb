using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>
/// Picks own hosts from a recording, so that victims have a traffic history. Remote hosts are synthetic, and so are own
/// hosts of an address family that the recording lacks.
/// </summary>
internal sealed class RecordedHosts : IHostAddresses
{
    // Link-local, multicast and broadcast.
    private static readonly NetworkSet Unroutable =
        new(Array.ConvertAll(["169.254.0.0/16", "224.0.0.0/3", "fe80::/10", "ff00::/8"], Prefix.Parse));

    private readonly SimulatedAddresses _synthetic;
    private readonly NetworkSet _own;
    private readonly Address[] _v4;
    private readonly Address[] _v6;

    /// <param name="networks">If empty, the busiest /16 and the busiest IPv6 /32 count as the own networks.</param>
    public RecordedHosts(IReadOnlyList<Flow> sample, IReadOnlyList<Prefix> networks, ulong seed)
    {
        var seen = sample.SelectMany(flow => new[] { flow.Source, flow.Destination }).Where(IsRoutable).ToList();
        Networks = networks.Count > 0 ? networks : [.. seen.GroupBy(address => address.IsV4).Select(BusiestBlock)];
        _synthetic = new SimulatedAddresses(seed);
        _own = new NetworkSet(Networks);

        var ranked = seen.Where(_own.Contains).CountBy(address => address).OrderByDescending(host => host.Value);
        var byFamily = ranked.ToLookup(host => host.Key.IsV4, host => host.Key);
        (_v4, _v6) = ([.. byFamily[true]], [.. byFamily[false]]);
    }

    public IReadOnlyList<Prefix> Networks { get; }

    public bool IsEmpty => _v4.Length + _v6.Length == 0;

    public bool IsOwn(Address address) => _own.Contains(address);

    public Address Own(ushort offset, bool ipv6)
    {
        if (HostsOf(ipv6) is not [var busiest, ..])
        {
            return _synthetic.Own(offset, ipv6);
        }

        // A network of one or two hosts is too small to scan, so use at least the subnet.
        var subnet = Prefix.SubnetOf(busiest);
        var network = _own.NarrowestAround(busiest) is { } around && around.Contains(subnet) ? around : subnet;
        return SimulatedAddresses.AtOffset(network, offset);
    }

    public Address WebServer(int rank, bool ipv6) =>
        HostsOf(ipv6) is [_, ..] hosts ? hosts[rank % hosts.Length] : _synthetic.WebServer(rank, ipv6);

    public Address Customer(ulong id, bool ipv6) => HostsOf(ipv6) is [_, ..] hosts
        ? hosts[StableHash.Combine(0, id) % (ulong)hosts.Length]
        : _synthetic.Customer(id, ipv6);

    public Address Remote(ulong id, bool ipv6) => _synthetic.Remote(id, ipv6);

    private static bool IsRoutable(Address address) => !address.IsUnspecified && !Unroutable.Contains(address);

    private static Prefix BusiestBlock(IEnumerable<Address> family) =>
        family.CountBy(address => new Prefix(address, address.IsV4 ? 16 : 32)).MaxBy(block => block.Value).Key;

    private Address[] HostsOf(bool ipv6) => ipv6 ? _v6 : _v4;
}
