using Anomaly.Core;

namespace Anomaly.Detectors.Summaries;

/// <summary>A rule for traffic to ignore, including the replies to it. A null property matches anything.</summary>
public sealed record IgnoredTraffic
{
    public Prefix? From { get; init; }

    public Prefix? To { get; init; }

    public byte? Protocol { get; init; }

    /// <summary>The port range at the <see cref="To"/> end.</summary>
    public (ushort First, ushort Last)? Ports { get; init; }

    internal static bool AnyMatches(IgnoredTraffic[] rules, in Flow flow)
    {
        foreach (var rule in rules)
        {
            if (rule.Matches(flow))
            {
                return true;
            }
        }

        return false;
    }

    public bool Matches(in Flow flow) =>
        (Protocol is null || Protocol == flow.Protocol)
        && (Matches(flow.Source, flow.Destination, flow.DestinationPort)
            || Matches(flow.Destination, flow.Source, flow.SourcePort));

    private bool Matches(Address from, Address to, ushort port) =>
        (From?.Contains(from) ?? true)
        && (To?.Contains(to) ?? true)
        && (Ports is not var (first, last) || (port >= first && port <= last));
}
