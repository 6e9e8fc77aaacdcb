using System.Runtime.InteropServices;
using Anomaly.Core;
using Anomaly.Detectors.Admire.Labels;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Summaries;
using Anomaly.Detectors.Voting;

namespace Anomaly.Detectors.Admire;

/// <summary>
/// Kanda, Fontugne, Fukuda and Sugawara, "ADMIRE: Anomaly Detection Method Using Entropy-based PCA with Three-step
/// Sketches".
/// </summary>
/// <remarks>
/// Each of M hash functions splits the traffic by address into N sub-traffics, and each sub-traffic into cells. A PCA
/// per sub-traffic learns the normal entropies of addresses and ports in its cells. In each bin, every hash function
/// lists the sub-traffics whose squared prediction error (SPE) exceeds a threshold. An address becomes a suspect when
/// its sub-traffic is on at least V of the M lists and it has enough packets.
/// </remarks>
internal sealed class AdmireDetector(AdmireOptions options) : IDetector
{
    public const string Name = "admire";

    private const double SecondsOfPacketFloor = 15 * 60;

    private readonly Dictionary<int, SketchHistory> _historyBySize = [];
    private readonly Dictionary<Address, Tally> _trafficByAddress = [];
    private float[] _latestResiduals = [];

    public void Train(IReadOnlyList<BinSketch> warmUp)
    {
        foreach (var bin in warmUp)
        {
            Learn(bin);
        }
    }

    public IReadOnlyList<Suspect> Judge(BinSketch bin)
    {
        var suspects = new List<Suspect>();
        if (bin.SketchEntropies is { } entropies && HistoryOf(entropies).Evaluate(entropies.Values) is { } lists)
        {
            _latestResiduals = ResidualPlots.LargestOf(lists);
            var layout = HistoryOf(entropies).Layout;
            for (var side = 0; side < layout.Sides; side++)
            {
                suspects.AddRange(SuspectsOf(bin, layout, side, lists));
            }
        }

        Learn(bin);
        return suspects;
    }

    public MethodView Show() => _latestResiduals is []
        ? MethodView.Waiting(Name, "12 complete bins with enough flows to fill its sketches")
        : MethodView.Of(Name, ResidualPlots.Of(_latestResiduals, options));

    public void Persist(IArchive archive)
    {
        _latestResiduals = archive.Keep("shown", _latestResiduals);
        foreach (var size in archive.Keep("sizes", _historyBySize.Keys.ToArray()))
        {
            HistoryOf(size).Persist(archive.Part($"size{size}"));
        }
    }

    private static Address AddressOf(in Flow flow, int side) =>
        side == SketchLayout.SourceSide ? flow.Source : flow.Destination;

    private void Learn(BinSketch bin)
    {
        for (var each = bin.SketchEntropies; bin.IsComplete && each is not null; each = each.Successor)
        {
            HistoryOf(each).Learn(each.Values);
        }
    }

    private SketchHistory HistoryOf(SketchEntropies entropies) => HistoryOf(entropies.SubTraffics);

    private SketchHistory HistoryOf(int size)
    {
        ref var history = ref CollectionsMarshal.GetValueRefOrAddDefault(_historyBySize, size, out _);
        return history ??= new SketchHistory(options with { SubTraffics = size });
    }

    private IEnumerable<Suspect> SuspectsOf(BinSketch bin, SketchLayout layout, int side, ListedSubTraffics[] lists)
    {
        var evidenceByAddress = new Dictionary<Address, AdmireEvidence>();
        var cells = new ushort[options.Hashes];
        foreach (var address in AboveFloor(bin, side))
        {
            layout.FindCells(address, side, cells);
            if (StrongestVote(cells, lists) is var (variant, vote))
            {
                evidenceByAddress[address] = new AdmireEvidence(variant, vote, new HostTrafficProfile());
            }
        }

        foreach (ref readonly var flow in evidenceByAddress.Count > 0 ? bin.Sample.AsSpan() : [])
        {
            evidenceByAddress.GetValueOrDefault(AddressOf(flow.Flow, side))?.Profile.Add(flow);
        }

        var kind = side == SketchLayout.SourceSide ? SuspectKind.Source : SuspectKind.Target;
        return evidenceByAddress.Select(each =>
            new Suspect(kind, Prefix.Host(each.Key), each.Value.ToVote(kind, each.Key, layout)));
    }

    private IEnumerable<Address> AboveFloor(BinSketch bin, int side)
    {
        _trafficByAddress.Clear();
        foreach (ref readonly var flow in bin.Sample.AsSpan())
        {
            var address = AddressOf(flow.Flow, side);
            CollectionsMarshal.GetValueRefOrAddDefault(_trafficByAddress, address, out _) += flow.Tally;
        }

        var floor = options.PacketFloor * bin.Seconds / SecondsOfPacketFloor;
        return _trafficByAddress
            .Where(each => each.Value.Packets > floor && each.Value.SeenPackets >= options.FewestPackets)
            .Select(each => each.Key);
    }

    /// <summary>The V-of-M vote, for the variant that passes it by the widest margin.</summary>
    private (AdmireVariant, Vote)? StrongestVote(ushort[] cells, ListedSubTraffics[] lists)
    {
        (AdmireVariant, Vote)? strongest = null;
        var widestMargin = -1;
        for (var variant = 0; variant < lists.Length; variant++)
        {
            var votes = lists[variant].CountListsWith(cells);
            var margin = votes - options.Votes[variant];
            if (margin > widestMargin)
            {
                strongest = ((AdmireVariant)variant, new Vote(Name, votes, options.Votes[variant]));
                widestMargin = margin;
            }
        }

        return strongest;
    }
}
