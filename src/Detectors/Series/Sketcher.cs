using Anomaly.Detectors.Admire;
using Anomaly.Detectors.Igte;
using Anomaly.Detectors.Probing;
using Anomaly.Detectors.Senatus;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Series;

/// <summary>Extends a partition's series by the summary of each bin.</summary>
public sealed class Sketcher(DetectionSettings settings) : IPersistent
{
    private const int LargeSample = 4096;

    private readonly LinkSeries _link = new(settings.Bin, settings.Sensitivity);
    private readonly ExporterWatch _exporters = new();
    private readonly ProbeLedger _probes = new(settings.Sensitivity);

    private readonly EntropySketch? _entropies =
        settings.EnabledMethods.Contains(AdmireDetector.Name) ? new EntropySketch(settings.Admire) : null;

    private readonly HistogramSketch? _histograms =
        settings.EnabledMethods.Contains(SenatusDetector.Name) ? new HistogramSketch(settings.Senatus) : null;

    private TargetTallies _targets = new(settings.WatchedNetworks);

    /// <summary>Takes over the networks and the limits.</summary>
    public void Follow(DetectionSettings changed) => _targets = new TargetTallies(changed.WatchedNetworks);

    /// <param name="closed">Oldest first.</param>
    public BinSketch[] Sketch(IEnumerable<BinSummary> closed) => [.. closed.Select(Sketch)];

    public void Persist(IArchive archive)
    {
        _link.Persist(archive.Part("link"));
        _exporters.Persist(archive.Part("exporters"));
        _probes.Persist(archive.Part("probes"));
        _entropies?.Persist(archive.Part("entropies"));
        _histograms?.Persist(archive.Part("histograms"));
    }

    private BinSketch Sketch(BinSummary summary)
    {
        var sample = summary.Weigh(settings.Bin);
        var sketch = BinSketch.Empty;
        SketchEntropies? entropies = null;
        SmallFlowHistograms? histograms = null;

        // These share no state, and together they are most of the cost of a bin.
        Parallel.Invoke(
            new ParallelOptions { MaxDegreeOfParallelism = sample.Length >= LargeSample ? -1 : 1 },
            () => entropies = _entropies?.Measure(sample),
            () => sketch = SketchVolumes(summary, sample),
            () => histograms = _histograms?.Count(sample));
        return sketch with { SketchEntropies = entropies, Histograms = histograms };
    }

    private BinSketch SketchVolumes(BinSummary summary, SampledFlow[] sample)
    {
        var start = settings.Bin.StartOf(summary.Bin);
        var end = settings.Bin.EndOf(summary.Bin);

        var coverage = summary.IsDamaged ? Coverage.Same : _exporters.Extend(sample, start, end);
        if (coverage == Coverage.Changed)
        {
            _link.StartAnew();
        }

        // Long flows reach back to before the exporter began to report. No record ends in those bins.
        var isComplete = summary.HasEndedFlows && coverage != Coverage.Partial && !summary.IsDamaged;
        var total = new Volume(summary.GroupFlows.Sum(), summary.Packets, summary.GroupBytes.Sum());
        return new BinSketch
        {
            Start = start,
            End = end,
            IsComplete = isComplete,
            Levels = LinkMeasures.RatesOf(total, settings.Bin.Seconds),
            Sample = sample,
            Link = _link.Extend(start, WithLeastPackets(total, sample), isComplete),
            Targets = _targets.Count(sample),
            FanOuts = _probes.Record(sample, start, end),
            IsExposed = _probes.IsExposed,
            GroupEntropies = GroupEntropies.Of(summary.GroupBytes, summary.GroupFlows),
        };
    }

    /// <summary>Without counts a flow stands for one packet, here as in <see cref="SampledFlow.Of"/>.</summary>
    private static Volume WithLeastPackets(Volume total, SampledFlow[] sample) =>
        total.Packets > 0 ? total : total with { Packets = sample.Sum(flow => flow.Tally.Packets) };
}
