using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.HostGroups;
using Anomaly.Detectors.Igte;
using Anomaly.Detectors.Inputs;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Series;

/// <summary>
/// A bin whose link-wide series are measured, and the data that the host groups still have to evaluate.
/// </summary>
internal sealed record MeasuredBin(BinSketch Sketch, GroupBin ForGroups);

/// <summary>Computes the link-wide series of a partition from each bin's summary.</summary>
internal sealed class LinkSeriesBuilder(DetectionSettings settings) : IPersistent
{
    private readonly LinkVolumeBaseline _link = new(settings.Bin, settings.Sensitivity);
    private readonly SilentExporterMonitor _exporters = new();
    private readonly InputProfiler _input = new(settings.Bin);
    private readonly Dictionary<string, IMethodSeries> _series = Methods.SeriesOf(settings);
    private TargetAggregator _targets = new(settings.Networks);

    public InputProfile Input => _input.Profile;

    /// <summary>The methods whose series threw, and are no longer measured.</summary>
    public IReadOnlyList<MethodFailure> Failures { get; private set; } = [];

    /// <summary>Applies a changed list of networks.</summary>
    public void ApplySettings(DetectionSettings changed) => _targets = new TargetAggregator(changed.Networks);

    public MeasuredBin Measure(BinSummary summary)
    {
        var sample = summary.Weigh(settings.Bin);
        var sketch = SketchVolumes(summary, sample);
        foreach (var (method, series) in _series)
        {
            try
            {
                sketch = series.Extend(sample)(sketch);
            }
            catch (Exception fault) when (MethodFailure.IsSurvivable(fault))
            {
                Failures = [.. Failures, MethodFailure.Of(method, fault)];
                _series.Remove(method);
            }
        }

        if (settings.Scope == DetectionScope.Link)
        {
            return WithInput(sketch, Input, groups: []);
        }

        if (summary.AnsweredTransfers is { } answered)
        {
            var input = _input.Update(sample, flow => answered.Contains(PairOf(flow, sketch)));
            return WithInput(sketch, input, groups: []);
        }

        // A summary that a library user built has no group samples, so they are derived from the link's sample.
        return ForGroups(
            sketch,
            summary.Groups.Length > 0
                ? summary.Groups
                : HostGroupSplitter.Split(sample, sketch.Start, sketch.End));
    }

    public MeasuredBin ForGroups(BinSketch sketch, GroupSample[] groups) =>
        WithInput(sketch, _input.Update(sketch.Sample, flow => PairOf(flow, sketch).IsAnsweredIn(groups)), groups);

    public void Persist(IArchive archive)
    {
        _link.Persist(archive.Part("link"));
        _exporters.Persist(archive.Part("exporters"));
        _input.Persist(archive.Part("input"));
        foreach (var series in _series.Values)
        {
            series.Persist(archive.Part(series.Name));
        }
    }

    private static AddressPair PairOf(in Flow flow, BinSketch bin) => new(bin.Start, flow.Source, flow.Destination);

    private static MeasuredBin WithInput(BinSketch sketch, InputProfile input, GroupSample[] groups)
    {
        var context = new RuleContext(sketch.Start, sketch.End, input)
        {
            Link = sketch.Link.Total,
            UsualLink = sketch.Link.Usual,
        };
        var forGroups = new GroupBin(context, sketch.IsComplete, groups);
        return new MeasuredBin(sketch with { Input = input, IsExposed = input.IsExposed }, forGroups);
    }

    /// <summary>Without counts a flow stands for one packet, here as in <see cref="SampledFlow.Of"/>.</summary>
    private static Volume WithLeastPackets(Volume total, SampledFlow[] sample) =>
        total.Packets > 0 ? total : total with { Packets = sample.Sum(flow => flow.Tally.Packets) };

    private BinSketch SketchVolumes(BinSummary summary, SampledFlow[] sample)
    {
        var start = settings.Bin.StartOf(summary.Bin);
        var end = settings.Bin.EndOf(summary.Bin);

        var coverage = summary.IsDamaged ? ExporterCoverage.Same : _exporters.Extend(sample, start, end);
        if (coverage == ExporterCoverage.Changed)
        {
            _link.ResetBaseline();
        }

        // Long flows reach back to before the exporter began to report. No record ends in those bins.
        var isComplete = summary.HasEndedFlows && coverage != ExporterCoverage.Partial && !summary.IsDamaged;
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
            FanOuts = [],
            GroupEntropies = GroupEntropies.Of(summary.GroupBytes, summary.GroupFlows),
        };
    }
}
