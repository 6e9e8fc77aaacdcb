using System.Globalization;
using System.Runtime.CompilerServices;

namespace Anomaly.Core;

/// <summary>IANA protocol numbers and their names.</summary>
public static class IpProtocol
{
    public const byte Icmp = 1;
    public const byte Tcp = 6;
    public const byte Udp = 17;
    public const byte Gre = 47;
    public const byte Esp = 50;
    public const byte IcmpV6 = 58;
    public const byte Sctp = 132;

    // The first name of a number is the one we write.
    private static readonly (byte Number, string Name)[] Names =
    [
        (Tcp, "tcp"), (Udp, "udp"), (Icmp, "icmp"), (IcmpV6, "icmpv6"), (IcmpV6, "icmp6"), (IcmpV6, "ipv6-icmp"),
        (2, "igmp"), (4, "ipip"), (41, "ipv6"), (46, "rsvp"), (Gre, "gre"), (Esp, "esp"), (51, "ah"), (88, "eigrp"),
        (89, "ospf"), (103, "pim"), (112, "vrrp"), (115, "l2tp"), (Sctp, "sctp"), (136, "udplite"),
    ];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsIcmp(byte protocol) => protocol is Icmp or IcmpV6;

    /// <summary>The lower-case name, or the number for a protocol that has none here.</summary>
    public static string NameOf(byte protocol)
    {
        foreach (var (number, name) in Names)
        {
            if (number == protocol)
            {
                return name;
            }
        }

        return protocol.ToString(CultureInfo.InvariantCulture);
    }

    /// <summary>Parses a number, or a name in any letter case.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out byte protocol)
    {
        if (text is "tcp" or "udp")
        {
            protocol = text[0] == 't' ? Tcp : Udp;
            return true;
        }

        if (byte.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out protocol))
        {
            return true;
        }

        foreach (var (number, name) in Names)
        {
            if (text.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                protocol = number;
                return true;
            }
        }

        return false;
    }
}
