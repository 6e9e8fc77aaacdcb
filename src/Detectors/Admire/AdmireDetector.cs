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
/// Sketches": each hash function lists the sub-traffics that left their normal subspace, and an address that enough
/// lists hold is a suspect.
/// </summary>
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
        if (bin.SketchEntropies is { } entropies && HistoryOf(entropies).Judge(entropies.Values) is { } lists)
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
        ? MethodView.Waiting(Name, "a dozen whole bins with enough flows to fill its sketches")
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

    private IEnumerable<Suspect> SuspectsOf(BinSketch bin, SketchLayout layout, int side, SketchLists[] lists)
    {
        var named = new Dictionary<Address, Naming>();
        var cells = new ushort[options.Hashes];
        foreach (var address in AboveFloor(bin, side))
        {
            layout.FindCells(address, side, cells);
            if (StrongestVote(cells, lists) is var (variant, vote))
            {
                named[address] = new Naming(variant, vote, new HostProfile());
            }
        }

        foreach (ref readonly var flow in named.Count > 0 ? bin.Sample.AsSpan() : [])
        {
            named.GetValueOrDefault(AddressOf(flow.Flow, side))?.Profile.Add(flow);
        }

        var role = side == SketchLayout.SourceSide ? Role.Source : Role.Target;
        return named.Select(each =>
            new Suspect(role, Prefix.Host(each.Key), each.Value.Explained(role, each.Key, layout)));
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
    private (AdmireVariant, Vote)? StrongestVote(ushort[] cells, SketchLists[] lists)
    {
        (AdmireVariant, Vote)? strongest = null;
        var widestMargin = -1;
        for (var variant = 0; variant < lists.Length; variant++)
        {
            var votes = lists[variant].Holding(cells);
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
