using Anomaly.Core;
using Anomaly.Mitigation.Bgp;
using Anomaly.Mitigation.Rules;

namespace Anomaly.Mitigation.Filters;

/// <summary>Filters that match an incident's packets, for tcpdump, nfdump and Flowspec.</summary>
/// <param name="Flowspec">ExaBGP's commands, one a line.</param>
internal sealed record AttackFilters(string Tcpdump, string Nfdump, string Flowspec)
{
    private static readonly PathAttributes NoAttributes = new(NextHops.Discard, null);

    /// <returns>Null for an incident that names no address.</returns>
    public static AttackFilters? Of(Incident incident)
    {
        if ((incident.Target ?? incident.Source) is not { } named)
        {
            return null;
        }

        var matches = TrafficMatch.Of(incident);
        var rules = matches.Select(match =>
            $"announce {ExaBgpDaemon.TextOf(new Announcement(named, match), NoAttributes)}");
        return new AttackFilters(
            AnyOf(matches.Select(match => AllOf([.. Ends(match), .. PacketTerms(match, named.First.IsV4)]))),
            AnyOf(matches.Select(match => AllOf([.. Ends(match), .. FlowTerms(match)]))),
            string.Join('\n', rules));
    }

    private static string AllOf(string?[] terms) => string.Join(" and ", terms.OfType<string>());

    private static string AnyOf(IEnumerable<string> choices) =>
        choices.ToList() is [var only] ? only : string.Join(" or ", choices.Select(choice => $"({choice})"));

    /// <summary>The address and port terms, which are the same in tcpdump and nfdump.</summary>
    private static string?[] Ends(TrafficMatch match) =>
    [
        match.Source is { } source ? $"src {(source.IsHost ? "host" : "net")} {source}" : null,
        match.Target is { } target ? $"dst {(target.IsHost ? "host" : "net")} {target}" : null,
        match.SourcePort is { } from ? $"src port {from}" : null,
        match.TargetPort is { } to ? $"dst port {to}" : null,
    ];

    /// <summary>libpcap cannot index the TCP header of IPv6, so there the flags are found by their offset.</summary>
    private static string?[] PacketTerms(TrafficMatch match, bool isV4)
    {
        var (mask, set) = ((int)(match.FlagsSet | match.FlagsClear), (int)match.FlagsSet);
        var laterFragment = isV4 ? "ip[6:2] & 0x1fff != 0" : "ip6[6] == 44 and ip6[42:2] & 0xfff8 != 0";
        return
        [
            match.Protocol switch
            {
                null => null,
                IpProtocol.Tcp or IpProtocol.Udp => IpProtocol.NameOf(match.Protocol.Value),
                var number => $"proto {number}",
            },
            mask == 0 ? null : $"{(isV4 ? "tcp[tcpflags]" : "ip6[53]")} & 0x{mask:x2} == 0x{set:x2}",
            match.IsFragment ? laterFragment : null,
        ];
    }

    /// <summary>Routers export non-initial fragments as flows with both ports 0.</summary>
    private static string?[] FlowTerms(TrafficMatch match) =>
    [
        match.Protocol is { } protocol ? $"proto {protocol}" : null,
        .. TrafficMatch.NamesOf(match.FlagsSet).Select(name => $"flags {char.ToUpperInvariant(name[0])}"),
        .. TrafficMatch.NamesOf(match.FlagsClear).Select(name => $"not flags {char.ToUpperInvariant(name[0])}"),
        match.IsFragment ? "src port 0 and dst port 0" : null,
    ];
}
