using System.Net;
using CsCheck;

namespace Anomaly.Core.Tests;

/// <summary>Generators of the framework's addresses and networks, which serve as the reference.</summary>
internal static class AddressGenerators
{
    public static Gen<IPAddress> V4 { get; } = Gen.Byte.Array[4].Select(bytes => new IPAddress(bytes));

    /// <summary>Half of the groups are zero, so that "::" turns up in every position.</summary>
    public static Gen<IPAddress> V6 { get; } = Gen.OneOf(Gen.Const(new byte[2]), Gen.Byte.Array[2]).Array[8]
        .Select(groups => new IPAddress([.. groups.SelectMany(group => group)]))
        .Where(address => !address.IsIPv4MappedToIPv6);

    public static Gen<IPAddress> Any { get; } = Gen.OneOf(V4, V6);

    /// <summary>An address with a prefix length that suits its family.</summary>
    public static Gen<(IPAddress Address, int Length)> WithLength { get; } =
        Gen.OneOf(V4.Select(Gen.Int[0, 32]), V6.Select(Gen.Int[0, 128]));

    /// <summary>Two addresses that differ in one bit, and a prefix length that may or may not reach that bit.</summary>
    public static Gen<(IPAddress First, IPAddress Second, int Bit, int Length)> Neighbours { get; } = WithLength
        .Select(Gen.Int[0, 127], (drawn, bit) => Neighbour(drawn.Address, bit, drawn.Length))
        .Where(pair => !pair.Item2.IsIPv4MappedToIPv6);

    public static Address ToCore(this IPAddress address) => Address.FromBytes(address.GetAddressBytes());

    private static (IPAddress, IPAddress, int, int) Neighbour(IPAddress address, int anyBit, int length)
    {
        var bytes = address.GetAddressBytes();
        var bit = anyBit % (8 * bytes.Length);
        bytes[bit / 8] ^= (byte)(0x80 >> (bit % 8));
        return (address, new IPAddress(bytes), bit, length);
    }
}
