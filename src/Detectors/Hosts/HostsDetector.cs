using Anomaly.Core;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Summaries;
using Anomaly.Detectors.Voting;

namespace Anomaly.Detectors.Hosts;

/// <summary>
/// Our own method: names every host or prefix whose traffic rose far above its learned level, every source with
/// a wide fan-out, and the link when its traffic steps up or down.
/// </summary>
internal sealed class HostsDetector(BinWidth width, Sensitivity sensitivity) : IDetector
{
    public const string Name = "hosts";

    private const double LeastSigmas = 5;
    private const double LeastFactor = 1.8;
    private const double LeastLinkShare = 0.004;
    private const double NotablePacketRate = 10_000;

    /// <summary>One bin teaches at most twice the level plus this many sampled packets.</summary>
    private const double LessonPackets = 10;

    private const int RisesShown = 8;

    private readonly UsualTraffic _usual = new(width);
    private readonly double _threshold = sensitivity.Sigmas(LeastSigmas);
    private readonly double _leastFactor = sensitivity.Factor(LeastFactor);

    /// <summary>The largest of the latest bin; null before the first.</summary>
    private (Prefix Target, double Significance)[]? _rises;

    public void Train(IReadOnlyList<BinSketch> warmUp) => _usual.Train(warmUp);

    public IReadOnlyList<Suspect> Judge(BinSketch bin)
    {
        var rises = RisesIn(bin);
        var largestFirst = rises.OrderByDescending(rise => rise.Significance);
        _rises = [.. largestFirst.DistinctBy(rise => rise.Target).Take(RisesShown)];

        var suspects = rises
            .Where(rise => rise.Significance >= _threshold)
            .Select(rise => Suspect.Target(rise.Target, new Vote(Name, rise.Significance, _threshold)))
            .ToList();
        foreach (var fanOut in bin.FanOuts)
        {
            suspects.Add(Suspect.Source(fanOut.Source, new Vote(Name, fanOut.Counts.Targets, fanOut.Threshold)));
        }

        if (bin.Link.HasDropped || bin.Link.HasSurged)
        {
            suspects.Add(Suspect.Link(new Vote(Name, Math.Abs(bin.Link.Step), LinkLevel.StepThreshold)));
        }

        _usual.Learn(bin, CappedLesson);
        return suspects;
    }

    public MethodView Show()
    {
        if (_rises is null)
        {
            return MethodView.WaitingForBins(Name, 1);
        }

        var curve = Curve.Of("rise", CurveRole.Observed, _rises.Select(rise => rise.Significance));
        return MethodView.Of(Name, new Plot(PlotKind.Bars, "Targets furthest above their learned level", [curve])
        {
            Names = Array.ConvertAll(_rises, rise => rise.Target.ToString()),
            Unit = "σ",
            Threshold = _threshold,
        });
    }

    public void Persist(IArchive archive)
    {
        _usual.Persist(archive);
        _rises = archive.Keep("shown", _rises);
    }

    /// <summary>Those that would be suspects, if they were beyond the noise.</summary>
    private List<(Prefix Target, double Significance)> RisesIn(BinSketch bin)
    {
        var rises = new List<(Prefix, double)>();
        foreach (var (key, tally) in bin.Targets)
        {
            var rise = new Rise(tally, _usual[key]);
            if (rise.Factor >= _leastFactor && Matters(rise.Excess, bin))
            {
                rises.Add((key.Target, rise.Significance));
            }
        }

        return rises;
    }

    private bool Matters(Volume excess, BinSketch bin)
    {
        var least = (bin.Link.Usual.Flows > 0 ? bin.Link.Usual : bin.Link.Total) * sensitivity.Least(LeastLinkShare);
        return excess.Flows >= least.Flows || excess.Packets >= least.Packets || excess.Bytes > least.Bytes
            || excess.Packets / bin.Seconds >= sensitivity.Least(NotablePacketRate);
    }

    /// <summary>However large a flood is, it hardly moves the level; a change that lasts for hours does.</summary>
    private static Volume CappedLesson(TrafficKey key, Tally tally, Volume usual)
    {
        if (tally.SeenPackets == 0)
        {
            return tally.Volume;
        }

        var share = (2 * usual.Packets / tally.Packets) + (LessonPackets / tally.SeenPackets);
        return tally.Volume * Math.Min(1, share);
    }
}
