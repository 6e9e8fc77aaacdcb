using System.Runtime.InteropServices;
using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Diagnosis.Rules;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.HostGroups;

/// <summary>
/// Looks for outages of the operator's own blocks in one group. Other networks' blocks are ignored: they come and go
/// with routing.
/// </summary>
internal sealed class OutageSearch(PrefixOutageThresholds thresholds) : IPersistent
{
    private const int Capacity = 4096;

    /// <summary>A block whose baseline falls below this many hosts is removed.</summary>
    private const double FewestHosts = 0.1;

    /// <summary>The weight of a new bin in the recent level, which thus covers about three bins.</summary>
    private const double RecentRate = 1.0 / 3;

    private readonly Dictionary<Prefix, BlockActivity> _baselines = [];
    private readonly Dictionary<Prefix, double> _recentHosts = [];
    private readonly PrefixOutageRule _rule = new(thresholds);

    /// <param name="linkGrowth">The link's flows now, as a multiple of its baseline.</param>
    public void Search(
        GroupTraffic traffic, NetworkSet networks, double learningRate, double linkGrowth, GroupReportBuilder report)
    {
        var activity = ActivityOf(traffic, networks);
        foreach (var (block, usual) in _baselines.OrderBy(each => each.Key.First).ToArray())
        {
            activity.Remove(block, out var now);
            var (recent, scale) = (_recentHosts.GetValueOrDefault(block, usual.Hosts), Math.Min(1, linkGrowth));
            var result = _rule.Examine(block, now, usual * scale, recent * scale, traffic.Context);
            _recentHosts[block] = result.Finding is null ? double.Lerp(recent, now.Hosts, RecentRate) : recent;
            var isEvaluated = traffic.Context.HasHistory && networks.Contains(block.First);
            if (isEvaluated && (result.Finding is not null || report.Explains(block)))
            {
                report.Add(block, result);
            }

            // Update slowly during an outage, so it stays open. A customer who has left is normal after some hours.
            var isOutage = isEvaluated && result.Finding?.Strength == Strength.Clear;
            Learn(block, usual, now, isOutage ? learningRate * BaselineUpdatePolicy.SlowRateFactor : learningRate);
            report.Prefixes.Add(new PrefixLevel(block, now.Hosts, usual.Hosts));
        }

        foreach (var (block, now) in activity.OrderBy(each => each.Key.First).Take(Capacity - _baselines.Count))
        {
            _baselines[block] = now * learningRate;
        }
    }

    public void Persist(IArchive archive)
    {
        archive.KeepAll("blocks", _baselines);
        archive.KeepAll("recent hosts", _recentHosts);
    }

    private static Dictionary<Prefix, BlockActivity> ActivityOf(GroupTraffic traffic, NetworkSet networks)
    {
        var activity = new Dictionary<Prefix, BlockActivity>();
        foreach (ref readonly var counter in traffic.ToHosts.ByPrefix.All)
        {
            if (counter.Class.IsSession() && networks.Contains(counter.Key))
            {
                ref var sum =
                    ref CollectionsMarshal.GetValueRefOrAddDefault(activity, Prefix.SubnetOf(counter.Key), out _);
                sum += new BlockActivity(counter.Parts, counter.Tally.Volume);
            }
        }

        return activity;
    }

    private void Learn(Prefix block, BlockActivity usual, BlockActivity now, double rate)
    {
        _baselines[block] = (usual * (1 - rate)) + (now * rate);
        if (now.Hosts == 0 && _baselines[block].Hosts < FewestHosts)
        {
            _baselines.Remove(block);
            _recentHosts.Remove(block);
        }
    }
}
