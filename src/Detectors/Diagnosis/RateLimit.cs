using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Alarms;

public enum LimitUnit
{
    Packets,
    Bits,

    /// <summary>Records as exported.</summary>
    Flows,
}

/// <summary>A fixed rate per second, above which traffic to a host or a network raises an alarm.</summary>
public sealed record RateLimit(LimitUnit Unit, double Rate)
{
    public static IReadOnlyList<RateLimit> Defaults { get; } =
        [new(LimitUnit.Packets, 20_000), new(LimitUnit.Bits, 1e9)];

    /// <summary>The prefixes that it applies to; null for all addresses.</summary>
    public IReadOnlyList<Prefix>? Within { get; init; }

    /// <summary>Whether it counts each of those prefixes as a whole, not each host.</summary>
    public bool IsPerNetwork { get; init; }

    /// <summary>ICMP stands for ICMPv6 too.</summary>
    public byte? Protocol { get; init; }

    /// <summary>Whether harmless traffic and the baseline count as well.</summary>
    public bool IsUnconditional { get; init; }

    public override string ToString()
    {
        var rate = Unit switch
        {
            LimitUnit.Packets => Units.PacketRate(Rate),
            LimitUnit.Bits => Units.BitRate(Rate),
            _ => $"{Units.About(Rate)} flows/s",
        };
        var protocol = Protocol is { } number ? $" of {IpProtocol.NameOf(number)}" : "";
        return $"{rate}{protocol} to a {(IsPerNetwork ? "network" : "host")}{(IsUnconditional ? ", always" : "")}";
    }

    internal bool Counts(in Flow flow) =>
        Protocol is not { } protocol
        || protocol == flow.Protocol
        || (IpProtocol.IsIcmp(protocol) && IpProtocol.IsIcmp(flow.Protocol));

    internal double AmountOf(Volume volume) => Unit switch
    {
        LimitUnit.Packets => volume.Packets,
        LimitUnit.Bits => 8 * volume.Bytes,
        _ => volume.Flows,
    };
}
