using Anomaly.Core;

namespace Anomaly.Mitigation.Rules;

/// <summary>
/// A daemon's syntax for the Flowspec components of RFC 8955 and 8956. ExaBGP and GoBGP differ only slightly.
/// </summary>
internal sealed record FlowspecSyntax(string Equal, string Ipv6Protocol, string Ipv6Offset, Func<string, string> Flag)
{
    public static FlowspecSyntax ExaBgp { get; } = new("=", "next-header", "/0", name => name == "psh" ? "push" : name);

    public static FlowspecSyntax GoBgp { get; } = new("==", "protocol", "", name => name[..1].ToUpperInvariant());

    public IEnumerable<(string Keyword, string Value)> Of(TrafficMatch match)
    {
        var isV4 = (match.Target ?? match.Source)?.First.IsV4 ?? true;
        string? Network(Prefix? prefix) =>
            prefix is { } known ? Announcement.CidrOf(known) + (isV4 ? "" : Ipv6Offset) : null;
        string? Number(int? number) => number is null ? null : $"{Equal}{number}";

        string[] flags =
        [
            .. TrafficMatch.NamesOf(match.FlagsSet).Select(name => $"={Flag(name)}"),
            .. TrafficMatch.NamesOf(match.FlagsClear).Select(name => $"!{Flag(name)}"),
        ];
        (string Keyword, string? Value)[] terms =
        [
            ("destination", Network(match.Target)),
            ("source", Network(match.Source)),
            (isV4 ? "protocol" : Ipv6Protocol, Number(match.Protocol)),
            ("destination-port", Number(match.TargetPort)),
            ("source-port", Number(match.SourcePort)),
            ("tcp-flags", flags is [] ? null : string.Join('&', flags)),
            ("fragment", match.IsFragment ? "is-fragment" : null),
        ];
        return terms.Where(term => term.Value is not null).Select(term => (term.Keyword, term.Value!));
    }
}
