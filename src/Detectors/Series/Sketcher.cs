using Anomaly.Detectors.HostGroups;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Series;

/// <summary>
/// Turns bin summaries into sketches without actors: computes the link-wide series, and runs the host groups on each
/// bin.
/// </summary>
public sealed class Sketcher(DetectionSettings settings) : IPersistent
{
    /// <summary>Below this, starting threads costs more than it saves.</summary>
    private const int LargeSample = 4096;

    internal LinkSeriesBuilder Link { get; } = new(settings);

    internal HostGroupRange[] Ranges { get; private set; } = HostGroupRange.CreateAll(settings);

    /// <summary>Applies changed networks and rate limits.</summary>
    public void Follow(DetectionSettings changed)
    {
        Link.ApplySettings(changed);
        Array.ForEach(Ranges, range => range.ApplySettings(changed));
    }

    /// <param name="closed">Oldest first.</param>
    public BinSketch[] Sketch(IEnumerable<BinSummary> closed) =>
        [.. closed.Select(Link.Measure).Select(EvaluateGroups)];

    public void Persist(IArchive archive)
    {
        Link.Persist(archive);
        Array.ForEach(Ranges, range => range.Persist(archive));
    }

    /// <summary>Gives up the host groups, when they run elsewhere or are not needed.</summary>
    internal HostGroupRange[] TakeRanges()
    {
        var taken = Ranges;
        Ranges = [];
        return taken;
    }

    internal BinSketch EvaluateGroups(MeasuredBin bin)
    {
        var reports = new GroupReport[Ranges.Length];
        var threads = new ParallelOptions { MaxDegreeOfParallelism = bin.Sketch.Sample.Length >= LargeSample ? -1 : 1 };
        Parallel.For(0, Ranges.Length, threads, range =>
            reports[range] = Ranges[range].Evaluate(HostGroupRange.PartOf(bin.ForGroups, range)));
        return bin.Sketch.With(GroupReport.Concat(reports));
    }
}
