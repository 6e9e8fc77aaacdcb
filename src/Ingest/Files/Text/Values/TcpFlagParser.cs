using System.Globalization;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>TCP flags as hex (0x12), letters (...A..S., SA) or names (SYN,ACK).</summary>
internal static class TcpFlagParser
{
    private const string Letters = "FSRPAUEC";
    private const string Fillers = " .,|+-_/;[]()*\u00B7\u00A0";

    private static readonly string[] Names = ["FIN", "SYN", "RST", "PSH", "ACK", "URG", "ECE", "CWR"];

    public static bool TryParse(ReadOnlySpan<char> text, out TcpControl flags)
    {
        if (text is ['0', 'x' or 'X', .. var digits])
        {
            var isHex = ushort.TryParse(digits, NumberStyles.AllowHexSpecifier, provider: null, out var bits);
            flags = (TcpControl)bits;
            return isHex;
        }

        flags = TcpControl.None;
        while (!(text = text.TrimStart(Fillers)).IsEmpty)
        {
            // Scapy and tcpdump write W for CWR.
            var letter = char.ToUpperInvariant(text[0]);
            var bit = Letters.IndexOf(letter == 'W' ? 'C' : letter, StringComparison.Ordinal);
            if (bit < 0)
            {
                return false;
            }

            flags |= (TcpControl)(1 << bit);
            text = text[(text.StartsWith(Names[bit], StringComparison.OrdinalIgnoreCase) ? Names[bit].Length : 1)..];
        }

        return true;
    }
}
