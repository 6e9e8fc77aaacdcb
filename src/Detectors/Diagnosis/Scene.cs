using System.Runtime.InteropServices;
using Anomaly.Core;
using Anomaly.Detectors.Diagnosis.Floods;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Summaries;
using Anomaly.Detectors.Voting;

namespace Anomaly.Detectors.Diagnosis;

/// <summary>One way to explain suspects.</summary>
internal interface IRule
{
    IEnumerable<Finding> Examine(Scene scene);
}

/// <summary>Everything that the rules may know about one bin.</summary>
internal sealed record Scene(
    BinSketch Bin, Leads Leads, IReadOnlyList<Ongoing> Ongoing, UsualTraffic Usual, Sensitivity Sensitivity)
{
    private const int MostSubnetBits = 8;

    /// <summary>Several rules ask for the same hosts, and each search reads the whole sample.</summary>
    private readonly Dictionary<(Prefix, bool IsSource), FlowSet> _found = [];

    private bool? _showsReplies;

    /// <summary>Whether both directions of the link are exported, so that a silent host means something.</summary>
    public bool ShowsReplies => _showsReplies ??= Conversation.AreRepliesIn(Bin.Sample);

    public FlowSet FlowsTo(Prefix target) => FlowsAt(target, isSource: false);

    public FlowSet FlowsFrom(Prefix source) => FlowsAt(source, isSource: true);

    public Rise RiseOf(Prefix target, params ReadOnlySpan<Shape> shapes)
    {
        var rise = default(Rise);
        foreach (var shape in shapes)
        {
            var key = new TrafficKey(target, shape);
            rise = new Rise(rise.Now + Bin.Targets.GetValueOrDefault(key), rise.Usual + Usual[key]);
        }

        return rise;
    }

    /// <summary>
    /// The link without the traffic in question: its usual level, or with no history the rest of this bin.
    /// </summary>
    public Volume LinkBeside(Tally traffic) =>
        Bin.Link.Usual.Flows > 0 ? Bin.Link.Usual : Bin.Link.Total.Above(traffic.Volume);

    public IEnumerable<Prefix> OngoingTargets(Func<IncidentKind, bool> isKind) =>
        Ongoing.Where(incident => isKind(incident.What.Kind)).Select(incident => incident.What.Target!.Value);

    /// <summary>The usual traffic of all shapes to any prefix, put together from the levels that are learned.</summary>
    public Volume? UsualTo(Prefix target) => Usual.IsKnown ? SumOfLevels(target) : null;

    private FlowSet FlowsAt(Prefix end, bool isSource) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_found, (end, isSource), out _) ??=
            FlowSet.At(Bin.Sample, end, isSource);

    private Volume SumOfLevels(Prefix target)
    {
        var subnet = Prefix.SubnetOf(target.First);
        var bitsWider = subnet.Length - target.Length;
        if (bitsWider is > 0 and <= MostSubnetBits)
        {
            return SumOfLevels(target.LowerHalf) + SumOfLevels(target.UpperHalf);
        }

        var learned = target.IsHost ? target : bitsWider > 0 ? TrafficKey.BlockOf(target.First) : subnet;
        return RiseOf(learned, [.. Shapes.All]).Usual;
    }
}
