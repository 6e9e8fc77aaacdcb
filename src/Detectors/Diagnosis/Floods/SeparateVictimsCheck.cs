using Anomaly.Core;

namespace Anomaly.Detectors.Diagnosis.Floods;

/// <summary>Tells many floods at single hosts from one carpet over their prefix.</summary>
/// <remarks>
/// Floods are separate if each host gets a large flood of its own, and the hosts are at most an eighth of the prefix.
/// A sample may hold only one or two records for each host, so their number is estimated from how often two records
/// have the same destination. With too few records for that estimate, the question stays open.
/// </remarks>
internal static class SeparateVictimsCheck
{
    private const double LargestShareOfAddresses = 1.0 / 8;
    private const double ShortestSeconds = 0.25;

    /// <summary>So many expected pairs are absent by chance about once in 20,000 times.</summary>
    private const int FewestExpectedPairs = 10;

    /// <param name="seconds">The length of the interval in which the flows were counted.</param>
    /// <param name="victimRate">Packets a second. Below the limit, so that floods at the limit are separate.</param>
    public static bool MayBeSeparate(Prefix prefix, FlowSet flows, double seconds, double victimRate)
    {
        // The floods may have begun late in the interval.
        var span = flows.Select((in flow) => flow.Flow.End).Max() - flows.Select((in flow) => flow.Flow.Start).Min();
        var victimPackets = victimRate * Math.Min(seconds, Math.Max(ShortestSeconds, span / 1000.0));
        var addresses = 1 / PrefixMerger.ShareOf(Prefix.Host(prefix.First), prefix);
        var mostVictims = Math.Min(flows.Tally.Packets / victimPackets, LargestShareOfAddresses * addresses);
        if (mostVictims < 2)
        {
            return false;
        }

        var byHost = flows.Select((in flow) => flow).ToLookup(flow => flow.Flow.Destination);
        var pairsIfSeparate = PairsAmong(flows.Count) / mostVictims;
        var pairs = byHost.Sum(host => PairsAmong(host.Count()));

        // A flood from one source may be a single large record, which makes no pair.
        var provenVictims = byHost
            .Select(host => host.Sum(flow => flow.Tally.SeenPackets * flow.Flow.Sampling))
            .Where(packets => packets >= victimPackets)
            .ToArray();
        return pairs >= pairsIfSeparate
            || (pairsIfSeparate < FewestExpectedPairs && flows.Tally.Flows > flows.Tally.SeenFlows)
            || (provenVictims.Length <= mostVictims && 2 * provenVictims.Sum() >= flows.Tally.Packets);
    }

    private static double PairsAmong(double records) => records * (records - 1) / 2;
}
