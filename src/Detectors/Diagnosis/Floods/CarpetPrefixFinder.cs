using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis.Floods;

/// <summary>Finds the prefixes over which some traffic is spread evenly, as a carpet-bombing flood is.</summary>
/// <remarks>
/// A prefix is cut into eight slices. It is covered when six of them each get at least half of the mean. Otherwise its
/// two halves are searched. So floods on separate prefixes are reported separately, however many there are.
/// </remarks>
internal static class CarpetPrefixFinder
{
    private const int SliceBits = 3;
    private const int Slices = 1 << SliceBits;
    private const int QuietSlices = 2;
    private const double LeastShareOfMean = 0.5;

    /// <summary>Three for each slice. With fewer records, slices are often empty at random.</summary>
    public const int FewestRecords = 3 * Slices;

    /// <summary>A host with this share of the records is a separate target.</summary>
    private const double OwnTargetShare = 0.25;

    /// <summary>Whether a host gets so small a share of a carpet that it is not a separate target.</summary>
    public static bool IsPart(double hostPackets, double carpetPackets) => hostPackets < OwnTargetShare * carpetPackets;

    /// <summary>False when a few hosts get most of the records: then those hosts are the targets.</summary>
    public static bool IsSpread(FlowSet flows) => 2 * WithoutOwnTargets(flows).Tally.Flows > flows.Tally.Flows;

    /// <param name="usual">The baseline of these flows.</param>
    /// <param name="mostScattered">
    /// In packets. Above this, a flood that covers no prefix is reported for each host separately.
    /// </param>
    /// <param name="areSeparate">Whether the flows to a covered prefix are many floods at single hosts.</param>
    /// <returns>Each covered prefix, with its flows.</returns>
    public static List<(Prefix Extent, FlowSet Flows)> Find(
        Prefix within, FlowSet flows, Volume usual, double mostScattered, Func<Prefix, FlowSet, bool> areSeparate)
    {
        var (extents, spread) = (new List<(Prefix Extent, FlowSet Flows)>(), WithoutOwnTargets(flows));
        Search(within, spread, areSeparate, extents);
        var isScattered = spread.Count >= FewestRecords && spread.Tally.Flows >= Slices * usual.Flows
            && extents.Sum(each => each.Flows.Tally.Flows) < FlowSet.Dominant * spread.Tally.Flows
            && spread.Tally.Packets < mostScattered;
        return isScattered ? [TightestAround(within, spread)] : extents;
    }

    /// <summary>The narrowest prefix around scattered hosts that each get too little to be detected.</summary>
    private static (Prefix, FlowSet) TightestAround(Prefix prefix, FlowSet flows)
    {
        foreach (var half in (ReadOnlySpan<Prefix>)[prefix.LowerHalf, prefix.UpperHalf])
        {
            var inHalf = flows.Where((in flow) => half.Contains(flow.Flow.Destination));
            if (inHalf.Tally.Flows >= (1 - (1.0 / Slices)) * flows.Tally.Flows && !half.IsHost)
            {
                return TightestAround(half, inHalf);
            }
        }

        return (prefix, flows);
    }

    private static FlowSet WithoutOwnTargets(FlowSet flows)
    {
        var (rest, ownTargets) = (flows.Tally.Flows, new HashSet<Address>());
        var hosts = flows.TallyBy((in flow) => flow.Flow.Destination).OrderByDescending(host => host.Value.Flows);
        foreach (var (host, tally) in hosts)
        {
            if (tally.Flows < OwnTargetShare * rest)
            {
                break;
            }

            rest -= tally.Flows;
            ownTargets.Add(host);
        }

        return flows.Where((in flow) => !ownTargets.Contains(flow.Flow.Destination));
    }

    private static void Search(
        Prefix prefix, FlowSet flows, Func<Prefix, FlowSet, bool> areSeparate, List<(Prefix, FlowSet)> extents)
    {
        var hostBits = Prefix.Host(prefix.First).Length - prefix.Length;
        if (flows.Count < FewestRecords || hostBits < SliceBits)
        {
            return;
        }

        if (IsEven(flows, hostBits - SliceBits) && !areSeparate(prefix, flows))
        {
            extents.Add((prefix, flows));
            return;
        }

        foreach (var half in (ReadOnlySpan<Prefix>)[prefix.LowerHalf, prefix.UpperHalf])
        {
            Search(half, flows.Where((in flow) => half.Contains(flow.Flow.Destination)), areSeparate, extents);
        }
    }

    private static bool IsEven(FlowSet flows, int bitsBelowSlice)
    {
        var bySlice = flows.TallyBy((in flow) => (int)((flow.Flow.Destination.Bits >> bitsBelowSlice) % Slices));
        var least = LeastShareOfMean * flows.Tally.Flows / Slices;
        return bySlice.Values.Count(slice => slice.Flows >= least) >= Slices - QuietSlices;
    }
}
