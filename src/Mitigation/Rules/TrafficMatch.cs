using Anomaly.Core;

namespace Anomaly.Mitigation.Rules;

/// <summary>
/// Describes an attack's packets by the fields that all filters support. An unset field matches anything.
/// </summary>
internal sealed record TrafficMatch
{
    public Prefix? Target { get; init; }

    public Prefix? Source { get; init; }

    public byte? Protocol { get; init; }

    public ushort? SourcePort { get; init; }

    public ushort? TargetPort { get; init; }

    /// <summary>All of these are set.</summary>
    public TcpControl FlagsSet { get; init; }

    /// <summary>None of these is set.</summary>
    public TcpControl FlagsClear { get; init; }

    /// <summary>Only the fragments after a datagram's first, which carry no ports.</summary>
    public bool IsFragment { get; init; }

    /// <summary>A packet belongs to the incident if it matches any of the results.</summary>
    public static IReadOnlyList<TrafficMatch> Of(Incident incident)
    {
        var (set, clear) = incident.Protocol == IpProtocol.Tcp ? FlagsOf(incident.Vector) : default;
        var ends = new TrafficMatch
        {
            Target = incident.Target,
            Source = incident.Source,
            Protocol = incident.Protocol,
        };
        var fragments = ends with { IsFragment = true };
        if (incident.Vector == "fragment-flood")
        {
            return [fragments];
        }

        var main = ends with
        {
            SourcePort = incident.SourcePort,
            TargetPort = incident.TargetPort,
            FlagsSet = set,
            FlagsClear = clear,
        };
        return HasFragmentedAnswers(incident) ? [main, fragments] : [main];
    }

    /// <summary>"to 100.64.3.7 tcp to-port 443 flags syn,!ack".</summary>
    public override string ToString()
    {
        string[] flags = [.. NamesOf(FlagsSet), .. NamesOf(FlagsClear).Select(name => $"!{name}")];
        string?[] parts =
        [
            Source is null ? null : $"from {Source}",
            Target is null ? null : $"to {Target}",
            Protocol is { } protocol ? IpProtocol.NameOf(protocol) : null,
            SourcePort is null ? null : $"from-port {SourcePort}",
            TargetPort is null ? null : $"to-port {TargetPort}",
            flags is [] ? null : $"flags {string.Join(',', flags)}",
            IsFragment ? "fragments" : null,
        ];
        return string.Join(' ', parts.OfType<string>());
    }

    /// <summary>"syn", "ack" and so on, in the order of their bits.</summary>
    public static IEnumerable<string> NamesOf(TcpControl flags) =>
        Enum.GetValues<TcpControl>().Where(flag => (flags & flag) != 0).Select(WireName.Of);

    private static (TcpControl Set, TcpControl Clear) FlagsOf(string? vector) => vector switch
    {
        "syn-flood" => (TcpControl.Syn, TcpControl.Ack),
        "syn-ack-reflection" => (TcpControl.Syn | TcpControl.Ack, TcpControl.None),
        "rst-flood" => (TcpControl.Rst, TcpControl.None),
        "ack-flood" => (TcpControl.Ack, TcpControl.Fin | TcpControl.Syn | TcpControl.Rst | TcpControl.Psh),
        _ => default,
    };

    /// <summary>A rule on the amplifier's port would stop only the first fragment of each large response.</summary>
    private static bool HasFragmentedAnswers(Incident incident) =>
        incident is { Protocol: IpProtocol.Udp, Vector: { } vector, Profile: { } profile }
        && vector.EndsWith("-amplification", StringComparison.Ordinal)
        && profile.SampleFlows.Any(flow => flow is { Protocol: IpProtocol.Udp, SourcePort: 0, DestinationPort: 0 });
}
