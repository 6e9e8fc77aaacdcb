using System.Buffers.Binary;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Anomaly.Core;

/// <summary>An IPv4 or IPv6 address as 128 bits. IPv4 is held as ::ffff:a.b.c.d, so both share one code path.</summary>
public readonly record struct Address(ulong High, ulong Low) : IComparable<Address>
{
    private const ulong V4Marker = 0xFFFF_0000_0000;

    public bool IsV4 => High == 0 && Low >> 32 == V4Marker >> 32;

    /// <summary>True for :: and 0.0.0.0, which inputs use for "none".</summary>
    public bool IsUnspecified => High == 0 && Low is 0 or V4Marker;

    /// <summary>True for multicast and for the IPv4 broadcast address. No reply comes from these.</summary>
    public bool IsMulticast => IsV4 ? (uint)Low >> 28 == 0xE || (uint)Low == uint.MaxValue : High >> 56 == 0xFF;

    public UInt128 Bits => new(High, Low);

    public static Address FromV4(uint address) => new(0, V4Marker | address);

    public static Address FromBits(UInt128 bits) => new((ulong)(bits >> 64), (ulong)bits);

    /// <summary>Reads 4 or 16 bytes in network order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Address FromBytes(ReadOnlySpan<byte> bytes) => bytes.Length == 4
        ? FromV4(BinaryPrimitives.ReadUInt32BigEndian(bytes))
        : new Address(BinaryPrimitives.ReadUInt64BigEndian(bytes), BinaryPrimitives.ReadUInt64BigEndian(bytes[8..]));

    public static Address Parse(string text) =>
        TryParse(text, out var address) ? address : throw new FormatException($"'{text}' is not an IP address");

    public static bool TryParse(ReadOnlySpan<char> text, out Address address)
    {
        var isV4 = AddressParser.TryParseV4(text, out var v4);
        address = FromV4(v4);
        return isV4 || TryParseAsAscii(text, out address);
    }

    /// <summary>Parses without allocating. Zero-padded IPv4 parts are decimal, never octal.</summary>
    public static bool TryParse(ReadOnlySpan<byte> utf8, out Address address) =>
        AddressParser.TryParse(utf8, out address);

    /// <summary>A well-mixed hash that is the same in every process.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Hash(ulong seed = 0) => StableHash.Combine(StableHash.Combine(seed, High), Low);

    public override int GetHashCode() => (int)Hash();

    public int CompareTo(Address other) => Bits.CompareTo(other.Bits);

    public override string ToString()
    {
        Span<byte> bytes = stackalloc byte[16];
        BinaryPrimitives.WriteUInt128BigEndian(bytes, Bits);
        return new IPAddress(IsV4 ? bytes[12..] : bytes).ToString();
    }

    public static bool operator <(Address left, Address right) => left.Bits < right.Bits;

    public static bool operator <=(Address left, Address right) => left.Bits <= right.Bits;

    public static bool operator >(Address left, Address right) => left.Bits > right.Bits;

    public static bool operator >=(Address left, Address right) => left.Bits >= right.Bits;

    private static bool TryParseAsAscii(ReadOnlySpan<char> text, out Address address)
    {
        address = default;
        Span<byte> ascii = stackalloc byte[AddressParser.MaxLength];
        return Ascii.FromUtf16(text, ascii, out var length) == System.Buffers.OperationStatus.Done
            && TryParse(ascii[..length], out address);
    }
}
