using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis;

/// <summary>Derives the baseline of any host or prefix from the stored baselines.</summary>
/// <param name="learned">Returns the stored baseline of a key, or zero if there is none.</param>
/// <param name="scale">The length of the evaluated interval, in bins.</param>
internal sealed class BaselineLookup(Func<BaselineKey, Volume> learned, double scale = 1)
{
    private const int MostSplitBits = 8;

    public TargetBaseline Of(Prefix target) => (trafficClass, isSent) => scale == 1
        ? BaselineOf(target, trafficClass, isSent)
        : BaselineOf(target, trafficClass, isSent) * scale;

    /// <summary>
    /// A prefix inside a block or subregion gets that whole baseline. Too high a baseline causes no false alarm.
    /// </summary>
    private Volume BaselineOf(Prefix target, TrafficClass trafficClass, bool isSent)
    {
        if (target.IsHost || isSent)
        {
            return learned(new BaselineKey(target, trafficClass, isSent ? GroupView.FromHosts : GroupView.ToHosts));
        }

        var (block, subregion) = (Prefix.SubnetOf(target.First), GroupAssignment.SubregionOf(target.First));
        if (block.Contains(target))
        {
            return learned(new BaselineKey(block, trafficClass, GroupView.ToHosts));
        }

        if (subregion.Contains(target))
        {
            return learned(new BaselineKey(subregion, trafficClass, GroupView.ToRegions));
        }

        var region = GroupAssignment.RegionOf(target.First);
        if (target == region)
        {
            return learned(new BaselineKey(region, trafficClass, GroupView.ToRegions));
        }

        var parts = region.Length - target.Length <= MostSplitBits
            ? BaselineOf(target.LowerHalf, trafficClass, isSent) + BaselineOf(target.UpperHalf, trafficClass, isSent)
            : default;
        if (!region.Contains(target))
        {
            return parts;
        }

        // A subregion with very little traffic has no baseline, so use its share of the region's baseline.
        var share =
            learned(new BaselineKey(region, trafficClass, GroupView.ToRegions)) * PrefixMerger.ShareOf(target, region);
        return share.Packets > parts.Packets ? share : parts;
    }
}
