using System.Globalization;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Parses an address that is written as one number, as databases and SiLK may do.</summary>
internal static class IntegerAddressParser
{
    /// <summary>1.0.0.0. A smaller number is more likely a port or an id in the wrong column.</summary>
    private const uint LowestV4 = 1 << 24;

    /// <summary>.NET accepts a plain space for this separator too.</summary>
    private static readonly NumberFormatInfo SpacedThousands = new() { NumberGroupSeparator = "\u00A0" };

    public static bool TryParseDecimal(ReadOnlySpan<char> text, out Address address)
    {
        address = default;

        // A signed 32-bit column holds the addresses from 128.0.0.0 as negative numbers.
        if (text is ['-', ..])
        {
            var isSigned = int.TryParse(text, CultureInfo.InvariantCulture, out var bits);
            address = Address.FromV4((uint)bits);
            return isSigned && bits < -LowestV4;
        }

        // Points are not accepted between thousands: 1.300.100.100 is more likely a damaged address.
        var digits = text is [.. var whole, '.', '0'] ? whole : text;
        var format = digits.Contains(',') ? NumberFormatInfo.InvariantInfo : SpacedThousands;
        var styles = digits is [.., ',' or ' ' or '\u00A0', _, _, _] ? NumberStyles.AllowThousands : NumberStyles.None;
        return UInt128.TryParse(digits, styles, format, out var number)
            && (number == 0 || number >= LowestV4)
            && TryConvert(number, out address);
    }

    public static bool TryParseHex(ReadOnlySpan<char> text, out Address address)
    {
        address = default;
        return UInt128.TryParse(text, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var number)
            && TryConvert(number, out address);
    }

    // No IPv6 address in use begins with 64 zero bits, other than the IPv4-mapped ones.
    private static bool TryConvert(UInt128 number, out Address address)
    {
        address = number <= uint.MaxValue ? Address.FromV4((uint)number) : Address.FromBits(number);
        return address.IsV4 || address.High != 0;
    }
}
