using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Admire.Labels;

/// <summary>
/// Labels a host's traffic by the heuristics in section 3.4 of the paper. The paper gives rules for the SYN flood,
/// Sasser and the harmless categories, but only names the other attacks. Their rules here follow the same pattern, with
/// the same two shares (20% and 50%).
/// </summary>
internal static class HostLabelRules
{
    private const double FlaggedShare = 0.2;
    private const double MajorityShare = 0.5;

    private static readonly ushort[] Web = [80, 443];
    private static readonly ushort[] Dns = [53];

    private static readonly (string Name, ushort[] Ports)[] SpecialServices =
    [
        ("DNS", Dns),
        ("FTP", [20, 21]),
        ("mail", [25, 110, 143, 465, 587, 993, 995]),
        ("SSH", [22]),
        ("proxy", [1080, 3128, 8080]),
        ("rsync", [873]),
        ("NNTP", [119]),
        ("peer-to-peer service", [4444, 7777]),
    ];

    public static HostLabel LabelOf(HostTrafficProfile host)
    {
        if (AttackOf(host) is { } attack)
        {
            return HostLabel.Of(attack);
        }

        if (ServiceOf(host) is { } service)
        {
            return service;
        }

        if (host.HasManyShortConnections && host.ShareInShortConnections >= MajorityShare)
        {
            return HostLabel.Of(AttackLabel.ShortConnections);
        }

        return host.HasManyPeers && host.ShareBetweenHighPorts >= MajorityShare
            ? new HostLabel(HostCategory.Warning, "peer-to-peer")
            : new HostLabel(HostCategory.Unknown, "no rule fits");
    }

    private static AttackLabel? AttackOf(HostTrafficProfile host)
    {
        if (host.ShareToItself >= MajorityShare)
        {
            return AttackLabel.SpoofedAsTarget;
        }

        // A resolver's queries are small and go to many hosts, just as probes do.
        var sendsSyns = host.ShareOf(TrafficClass.Syn) > FlaggedShare;
        var probes = sendsSyns || (host.ProbeShare >= MajorityShare && host.ShareTo(Dns) < MajorityShare);
        if (probes && ProbingOf(host) is { } probing)
        {
            return probing;
        }

        if (sendsSyns)
        {
            return AttackLabel.SynFlood;
        }

        if (host.ShareOf(TrafficClass.SynAck) > FlaggedShare)
        {
            return AttackLabel.ManySynAcks;
        }

        return host.ShareOf(TrafficClass.Rst) + host.ShareOf(TrafficClass.OddFlags) >= MajorityShare
            ? AttackLabel.UnconnectedTcp
            : null;
    }

    private static AttackLabel? ProbingOf(HostTrafficProfile host)
    {
        foreach (var (attack, share) in host.SharesToAttackedPorts())
        {
            // These two are the only ones that the paper does not describe as scans.
            if (share >= MajorityShare
                && (host.HasManyPeers || attack is AttackLabel.RealServer or AttackLabel.PrayerTrojan))
            {
                return attack;
            }
        }

        var hasOnePort = host.TopProbedPortShare >= MajorityShare;
        if (host.HasManyPeers)
        {
            return hasOnePort ? AttackLabel.OtherPortScan : AttackLabel.OpenPortSearch;
        }

        return host.ProbesManyPorts && !hasOnePort ? AttackLabel.AllPortsScan : null;
    }

    private static HostLabel? ServiceOf(HostTrafficProfile host)
    {
        foreach (var (name, ports) in SpecialServices)
        {
            if (Math.Max(host.ShareFrom(ports), host.ShareTo(ports)) >= MajorityShare)
            {
                return new HostLabel(HostCategory.Special, name);
            }
        }

        if (host.ShareFrom(Web) >= MajorityShare)
        {
            return new HostLabel(HostCategory.Benign, "web responses");
        }

        return host.ShareTo(Web) >= MajorityShare ? new HostLabel(HostCategory.Warning, "web requests") : null;
    }
}
