using System.Globalization;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>
/// Parses the value formats that are specific to flow tools. Other values are left to <see cref="RowCells"/>.
/// </summary>
internal static class ToolValueParser
{
    private const string Multiples = "KMGT";
    private const int MaxScaledCount = 1_000_000;

    /// <summary>The names of pmacct that are neither ours nor nfdump's.</summary>
    private static readonly (string Name, byte Number)[] ProtocolKeywords =
    [
        ("ipencap", 4), ("ipv6-route", 43), ("ipv6-frag", 44), ("mobile", 55), ("ipv6-nonxt", 59), ("ipv6-opts", 60),
        ("iso-ip", 80), ("ipcomp", 108), ("ipx-in-ip", 111), ("isis", 124),
    ];

    /// <summary>Also "1.2 M", as nfdump shortens large counts.</summary>
    public static ulong? ToolCount(this ref RowCells cells, TableColumn column)
    {
        const NumberStyles Plain = NumberStyles.AllowDecimalPoint | NumberStyles.AllowTrailingWhite;
        var text = cells.Text(column);
        var multiple = text.IsEmpty ? -1 : Multiples.IndexOf(text[^1], StringComparison.Ordinal);
        if (multiple >= 0 && double.TryParse(text[..^1], Plain, CultureInfo.InvariantCulture, out var number)
            && number is >= 0 and < MaxScaledCount)
        {
            return (ulong)Math.Round(number * Math.Pow(1000, multiple + 1));
        }

        return cells.Number(column);
    }

    /// <summary>Also hexadecimal, as Argus writes the ports of ICMP.</summary>
    public static ushort ToolPort(this ref RowCells cells, TableColumn column) =>
        TryParseHex(cells.Text(column), out var port) ? port : cells.Port(column);

    /// <summary>A name that is not known gives zero, since the flow's volume still counts.</summary>
    public static byte ToolProtocol(this ref RowCells cells, TableColumn column)
    {
        var text = cells.Text(column).TrimEnd('.');
        if (IpProtocol.TryParse(text, out var protocol)
            || NfdumpProtocolNames.TryParse(text, out protocol)
            || TryParseKeyword(text, out protocol))
        {
            return protocol;
        }

        return text is [var first, ..] && char.IsAsciiLetter(first) ? default : cells.Protocol(column);
    }

    private static bool TryParseKeyword(ReadOnlySpan<char> text, out byte protocol)
    {
        foreach (var (name, number) in ProtocolKeywords)
        {
            if (text.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                protocol = number;
                return true;
            }
        }

        protocol = 0;
        return false;
    }

    private static bool TryParseHex(ReadOnlySpan<char> text, out ushort number)
    {
        number = 0;
        return text is ['0', 'x' or 'X', .. var digits]
            && ushort.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out number);
    }
}
