using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>
/// Assigns the addresses of simulated hosts. Each is computed from a number, so hosts take no memory. An own host has
/// the same position in both families: 100.64.x.y is in the x-th /48 of the IPv6 prefix.
/// </summary>
internal sealed class SimulatedAddresses(ulong seed) : IHostAddresses
{
    public const int WebServers = 12;
    public const int Resolvers = 2;
    public const int NameServers = 3;
    public const int GameServers = 12;
    public const uint OwnAs = 64500;

    private const uint FirstPrivateAs = 64512;
    private const uint PrivateAsCount = 1000;
    private const int ServerSubnets = 8;

    // These leave out the own network, loopback, multicast and the private ranges.
    private static readonly byte[] RemoteFirstOctets =
        [.. Enumerable.Range(11, 89).Concat(Enumerable.Range(128, 40)).Select(octet => (byte)octet)];

    public static Prefix OwnV4 { get; } = Prefix.Parse("100.64.0.0/16");

    public static Prefix OwnV6 { get; } = Prefix.Parse("2001:db8:100::/40");

    private static Prefix RemoteV6 { get; } = Prefix.Parse("3fff::/20");

    public Address FtpServer => Server(subnet: 5, number: 0, ipv6: false);

    public Address CdnCache => Server(subnet: 6, number: 0, ipv6: false);

    public static bool IsOwn(Address address) => (address.IsV4 ? OwnV4 : OwnV6).Contains(address);

    /// <summary>A remote AS is a set of /16s, or of /32s for IPv6.</summary>
    public static uint AsOf(Address address)
    {
        if (IsOwn(address))
        {
            return OwnAs;
        }

        var block = address.IsV4 ? address.Low >> 16 : address.High >> 32;
        return FirstPrivateAs + ((uint)StableHash.Combine(0, block) % PrivateAsCount);
    }

    public static bool IsWithinOneAs(Prefix prefix) => prefix.Length >= (prefix.First.IsV4 ? 16 : 32);

    public static Address AnyIn(Prefix prefix, Prng random)
    {
        var hostBits = Prefix.Host(prefix.First).Length - prefix.Length;
        var mask = hostBits == 0 ? 0 : UInt128.MaxValue >> (128 - hostBits);
        return Address.FromBits(prefix.First.Bits | (new UInt128(random.Bits(), random.Bits()) & mask));
    }

    /// <summary>The address at an offset in the prefix, wrapping around at its end.</summary>
    public static Address AtOffset(Prefix prefix, ulong offset) =>
        Address.FromBits(prefix.First.Bits | (offset & (prefix.Last.Bits - prefix.First.Bits)));

    /// <summary>The own address with the given last 16 bits of IPv4, whether or not a host uses it.</summary>
    public Address Own(ushort offset, bool ipv6) => ipv6
        ? new Address(OwnV6.First.High | ((ulong)offset << 8), StableHash.Combine(seed, offset))
        : new Address(0, OwnV4.First.Low | offset);

    public Address WebServer(int rank, bool ipv6) => Server(subnet: rank % 3, number: rank / 3, ipv6);

    public Address Resolver(int number, bool ipv6) => Server(subnet: 3, number, ipv6);

    public Address NatGateway(int number) => Server(subnet: 4, number, ipv6: false);

    public Address GameServer(int rank) => Server(subnet: 5, number: 1 + rank, ipv6: false);

    public Address NameServer(int number, bool ipv6) => Server(subnet: 7, number, ipv6);

    public Address Customer(ulong id, bool ipv6)
    {
        var hash = StableHash.Combine(seed + 1, id);
        var subnet = ServerSubnets + ((uint)hash % (256 - ServerSubnets));
        var host = 1 + ((uint)(hash >> 32) % 254);
        return Own((ushort)((subnet << 8) | host), ipv6);
    }

    public Address Remote(ulong id, bool ipv6)
    {
        var hash = StableHash.Combine(seed + 2, id);
        if (ipv6)
        {
            return new Address(RemoteV6.First.High | (hash >> RemoteV6.Length), StableHash.Combine(hash, id));
        }

        uint firstOctet = RemoteFirstOctets[(uint)(hash >> 32) % RemoteFirstOctets.Length];
        return Address.FromV4((firstOctet << 24) | ((uint)hash & 0xFF_FFFF));
    }

    private Address Server(int subnet, int number, bool ipv6)
    {
        var firstHost = 1 + (int)(StableHash.Combine(seed + 3, (ulong)subnet) % 200);
        return Own((ushort)((subnet << 8) | (firstHost + number)), ipv6);
    }
}
