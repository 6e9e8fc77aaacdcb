using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Voting;

namespace Anomaly.Detectors.Hosts;

/// <summary>
/// The `hosts` method, which is not from a paper. It votes for each host and prefix that deviates from its baseline,
/// for each source that probes widely, and for the link when its traffic steps up or down. The groups do the counting.
/// </summary>
internal sealed class HostsDetector(Sensitivity sensitivity) : IDetector
{
    public const string Name = HostsMethodName.Name;

    private const int RisesShown = 8;

    /// <summary>The largest rises in the latest bin; null before the first bin.</summary>
    private (Prefix Target, double Significance)[]? _rises;

    public void Train(IReadOnlyList<BinSketch> warmUp)
    {
    }

    public IReadOnlyList<Suspect> Judge(BinSketch bin)
    {
        var largestFirst = bin.Groups.Rises.OrderByDescending(rise => rise.Sigmas);
        _rises = [.. largestFirst.Take(RisesShown).Select(rise => (rise.Target, rise.Sigmas))];

        var suspects = bin.Groups.Findings.Select(SuspectOf).OfType<Suspect>().ToList();
        if (bin.Link.HasDropped || bin.Link.HasSurged)
        {
            suspects.Add(Suspect.Link(new Vote(Name, Math.Abs(bin.Link.Step), LinkLevel.StepThreshold)));
        }

        return suspects;
    }

    public MethodView Show()
    {
        if (_rises is null)
        {
            return MethodView.WaitingForBins(Name, 1);
        }

        var curve = Curve.Of("rise", CurveRole.Observed, _rises.Select(rise => rise.Significance));
        return MethodView.Of(Name, new Plot(PlotKind.Bars, "Targets furthest above their baseline", [curve])
        {
            Names = Array.ConvertAll(_rises, rise => rise.Target.ToString()),
            Unit = "σ",
            Threshold = new RiseThresholds(sensitivity).Faint.Sigmas,
        });
    }

    public void Persist(IArchive archive) => _rises = archive.Keep("shown", _rises);

    private static Suspect? SuspectOf(Finding finding) => (finding.Measured, finding.What) switch
    {
        (null, _) => null,
        ({ } vote, { Kind: IncidentKind.Outage, Target: { } prefix }) => Suspect.Drop(prefix, vote),
        ({ } vote, { Source: { } source } what) when what.Kind.IsScan() => Suspect.Source(source.First, vote),
        ({ } vote, { Target: { } target }) => Suspect.Target(target, vote),
        _ => null,
    };
}
