using System.Runtime.InteropServices;
using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Series;

/// <summary>
/// Sums a bin's sample by traffic class and by destination host, subnet, block and configured network.
/// </summary>
internal sealed class TargetAggregator(IReadOnlyList<Prefix> networks)
{
    // Less traffic than this cannot raise an alarm, and leaving it out keeps the baseline tables small.
    private const int MinFlows = 3;
    private const int MinPackets = 10;

    private readonly NetworkSet _networks = new(networks);
    private readonly Dictionary<TrafficKey, Tally> _hosts = [];
    private readonly Dictionary<TrafficKey, Tally> _prefixes = [];

    public Dictionary<TrafficKey, Tally> Count(ReadOnlySpan<SampledFlow> sample)
    {
        _hosts.Clear();
        _prefixes.Clear();
        foreach (ref readonly var flow in sample)
        {
            Add(_hosts, Prefix.Host(flow.Flow.Destination), flow.Class, flow.Tally);
        }

        foreach (var (key, tally) in _hosts)
        {
            AddToPrefixes(key.Target.First, key.Class, tally);
        }

        var tallies = new Dictionary<TrafficKey, Tally>();
        CopyNotable(_hosts, tallies);
        CopyNotable(_prefixes, tallies);
        return tallies;
    }

    private void AddToPrefixes(Address host, TrafficClass trafficClass, in Tally tally)
    {
        var subnet = Prefix.SubnetOf(host);
        var block = TrafficKey.BlockOf(host);
        Add(_prefixes, subnet, trafficClass, tally);
        Add(_prefixes, block, trafficClass, tally);
        if (_networks.NarrowestAround(host) is { IsHost: false } network && network != subnet && network != block)
        {
            Add(_prefixes, network, trafficClass, tally);
        }
    }

    private static void Add(
        Dictionary<TrafficKey, Tally> tallies, Prefix target, TrafficClass trafficClass, in Tally tally) =>
        CollectionsMarshal.GetValueRefOrAddDefault(tallies, new TrafficKey(target, trafficClass), out _) += tally;

    private static void CopyNotable(Dictionary<TrafficKey, Tally> from, Dictionary<TrafficKey, Tally> to)
    {
        foreach (var (key, tally) in from)
        {
            if (tally.SeenFlows >= MinFlows || tally.SeenPackets >= MinPackets)
            {
                to.Add(key, tally);
            }
        }
    }
}
