using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Anomaly.Core;

/// <summary>
/// Parses IP addresses. The .NET parser allocates, reads "010" as octal, and accepts "443" as an address.
/// </summary>
internal static class AddressParser
{
    public const int MaxLength = 45;

    private const int V6Groups = 8;

    public static bool TryParse(ReadOnlySpan<byte> text, out Address address)
    {
        if (TryParseV4(text, out var v4))
        {
            address = Address.FromV4(v4);
            return true;
        }

        return TryParseV6(text, out address);
    }

    /// <typeparam name="TUnit">Bytes or characters.</typeparam>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParseV4<TUnit>(ReadOnlySpan<TUnit> text, out uint address)
        where TUnit : IBinaryInteger<TUnit>
    {
        address = 0;
        uint parts = 0;
        uint part = 0;
        var digits = 0;
        var dots = 0;
        foreach (var unit in text)
        {
            var character = uint.CreateTruncating(unit);
            var digit = character - '0';
            if (digit <= 9 && digits < 3)
            {
                part = (part * 10) + digit;
                digits++;
            }
            else if (character == '.' && digits > 0 && part <= byte.MaxValue)
            {
                parts = (parts << 8) | part;
                part = 0;
                digits = 0;
                dots++;
            }
            else
            {
                return false;
            }
        }

        address = (parts << 8) | part;
        return dots == 3 && digits > 0 && part <= byte.MaxValue;
    }

    private static bool TryParseV6(ReadOnlySpan<byte> text, out Address address)
    {
        address = default;
        var gap = text.IndexOf("::"u8);
        if (gap < 0)
        {
            var valid = TryParseGroups(text, endsAddress: true, out var bits, out var groups) && groups == V6Groups;
            address = Address.FromBits(bits);
            return valid;
        }

        if (!TryParseGroups(text[..gap], endsAddress: false, out var head, out var headGroups)
            || !TryParseGroups(text[(gap + 2)..], endsAddress: true, out var tail, out var tailGroups)
            || headGroups + tailGroups >= V6Groups)
        {
            return false;
        }

        address = Address.FromBits((head << (16 * (V6Groups - headGroups))) | tail);
        return true;
    }

    private static bool TryParseGroups(ReadOnlySpan<byte> text, bool endsAddress, out UInt128 bits, out int groups)
    {
        bits = 0;
        groups = 0;
        if (text.IsEmpty)
        {
            return true;
        }

        foreach (var range in text.Split((byte)':'))
        {
            var group = text[range];
            if (group.Length <= 4 && ushort.TryParse(group, NumberStyles.AllowHexSpecifier, null, out var value))
            {
                bits = (bits << 16) | value;
                groups++;
            }
            else if (endsAddress && range.End.Value == text.Length && TryParseV4(group, out var v4))
            {
                bits = (bits << 32) | v4;
                groups += 2;
            }
            else
            {
                return false;
            }
        }

        return true;
    }
}
