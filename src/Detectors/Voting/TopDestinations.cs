using Anomaly.Core;
using Anomaly.Detectors.Series;

namespace Anomaly.Detectors.Voting;

/// <summary>Names suspects for the methods that see only the link as a whole.</summary>
internal static class TopDestinations
{
    /// <summary>A destination needs this share of the link's bytes, packets or flows to explain a change.</summary>
    private const double LeastShare = 0.05;

    /// <summary>The link, and every destination host or subnet with a large share of it.</summary>
    public static List<Suspect> Of(BinSketch bin, Vote vote)
    {
        var least = bin.Link.Total * LeastShare;
        var suspects = new List<Suspect> { Suspect.Link(vote) };
        foreach (var (key, tally) in bin.Targets)
        {
            var isNarrow = key.Target.IsHost || key.Target == Prefix.SubnetOf(key.Target.First);
            if (isNarrow && (tally.Bytes > least.Bytes || tally.Packets > least.Packets || tally.Flows > least.Flows))
            {
                suspects.Add(Suspect.Target(key.Target, vote));
            }
        }

        return suspects;
    }
}
