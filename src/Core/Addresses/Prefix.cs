using System.Globalization;
using System.Runtime.CompilerServices;

namespace Anomaly.Core;

/// <summary>A CIDR block of addresses. A single host is a /32 or a /128.</summary>
public readonly record struct Prefix
{
    private const int V4Offset = 96;

    /// <param name="address">Any address inside the block.</param>
    /// <param name="length">The length as written after the slash: up to 32 for IPv4, 128 for IPv6.</param>
    public Prefix(Address address, int length)
    {
        FixedBits = address.IsV4 ? length + V4Offset : length;
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(FixedBits, 128, nameof(length));
        First = Mask(address, FixedBits);
    }

    public Address First { get; }

    public Address Last => IsHost ? First : Address.FromBits(First.Bits | (UInt128.MaxValue >> FixedBits));

    public int Length => First.IsV4 ? FixedBits - V4Offset : FixedBits;

    public bool IsHost => FixedBits == 128;

    /// <summary>The prefix one bit shorter.</summary>
    public Prefix Parent => new(First, Length - 1);

    public Prefix LowerHalf => new(First, Length + 1);

    public Prefix UpperHalf => new(Address.FromBits(First.Bits | (UInt128.One << (127 - FixedBits))), Length + 1);

    private int FixedBits { get; }

    public static Prefix Host(Address address) => new(address, address.IsV4 ? 32 : 128);

    /// <summary>The smallest block that is routed on its own: a /24, or a /48 for IPv6.</summary>
    public static Prefix SubnetOf(Address address) => new(address, address.IsV4 ? 24 : 48);

    public static Prefix Parse(string text) =>
        TryParse(text, out var prefix) ? prefix : throw new FormatException($"'{text}' is not an address or a prefix");

    /// <summary>Parses CIDR notation or a bare address.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out Prefix prefix)
    {
        prefix = default;
        var slash = text.IndexOf('/');
        if (!Address.TryParse(slash < 0 ? text : text[..slash], out var address))
        {
            return false;
        }

        var longest = Host(address).Length;
        var length = longest;
        if (slash >= 0 && (!int.TryParse(text[(slash + 1)..], NumberStyles.None, null, out length) || length > longest))
        {
            return false;
        }

        prefix = new Prefix(address, length);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(Address address) => Mask(address, FixedBits) == First && address.IsV4 == First.IsV4;

    public bool Contains(Prefix other) => FixedBits <= other.FixedBits && Contains(other.First);

    public bool Overlaps(Prefix other) => Contains(other) || other.Contains(this);

    /// <summary>The tightest prefix that covers both, or null when their address families differ.</summary>
    public Prefix? Cover(Prefix other)
    {
        if (First.IsV4 != other.First.IsV4)
        {
            return null;
        }

        var sharedBits = (int)UInt128.LeadingZeroCount(First.Bits ^ other.First.Bits);
        var fixedBits = Math.Min(sharedBits, Math.Min(FixedBits, other.FixedBits));
        return new Prefix(First, First.IsV4 ? fixedBits - V4Offset : fixedBits);
    }

    public override int GetHashCode() => (int)First.Hash((ulong)FixedBits);

    /// <summary>CIDR notation; a host is written as its bare address.</summary>
    public override string ToString() => IsHost ? First.ToString() : $"{First}/{Length}";

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Address Mask(Address address, int bits) => bits switch
    {
        0 => default,
        <= 64 => new Address(address.High & (ulong.MaxValue << (64 - bits)), 0),
        _ => new Address(address.High, address.Low & (ulong.MaxValue << (128 - bits))),
    };
}
