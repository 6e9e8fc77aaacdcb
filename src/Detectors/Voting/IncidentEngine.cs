using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Diagnosis.Rules;
using Anomaly.Detectors.FastPath;
using Anomaly.Detectors.HostGroups;
using Anomaly.Detectors.Incidents;
using Anomaly.Detectors.Inputs;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Snapshots;

namespace Anomaly.Detectors.Voting;

/// <summary>
/// Turns one partition's closed bins with their votes, and the samples of its open bin, into incidents. It has no
/// clock: files, the service and the evaluation all drive it by event time.
/// </summary>
internal sealed class IncidentEngine : IPersistent
{
    private readonly IDiagnosis _diagnosis;
    private readonly FlowDiagnosis? _flows;
    private readonly IncidentTracker _tracker;
    private readonly FastFloodDetector _fastFloods;
    private readonly List<AddressExplanation> _explanations = [];
    private readonly Prefix? _explained;
    private readonly bool _isOverPartitions;
    private InputProfile _input = new();
    private LargeBaselines _baselines = LargeBaselines.Empty;
    private long _observedUntil = long.MinValue;
    private long _displacedFindings;

    public IncidentEngine(string partition, DetectionSettings settings)
    {
        _explained = settings.ExplainedPrefix;
        _isOverPartitions = settings.Scope == DetectionScope.Hosts;
        _flows = settings.SeriesColumns is null ? new FlowDiagnosis(settings) : null;
        _flows?.Explain = _explained is null ? null : _explanations.Add;
        _diagnosis = (IDiagnosis?)_flows ?? new SeriesDiagnosis(settings);
        _tracker = new IncidentTracker(partition, settings.Bin, _diagnosis.LongestPause);
        _fastFloods = new FastFloodDetector(settings.Bin);
        ApplySettings(settings);
    }

    public PartitionHealth Health => new()
    {
        DisplacedIncidents = _tracker.Displaced + _displacedFindings,
        Input = _input,
    };

    /// <summary>Applies changed networks and limits.</summary>
    public void ApplySettings(DetectionSettings settings)
    {
        _tracker.Networks = new NetworkSet(settings.Networks);
        _tracker.PartitionOf = _isOverPartitions && settings.PartitionOf is { } partitionOf
            ? finding => BusiestPartition(finding.Flows, partitionOf)
            : null;
        _flows?.Rules = new DiagnosisRules(settings);
    }

    /// <summary>Resumes an incident from before a restart, so that its event is not reported twice.</summary>
    public void Resume(Incident incident) => _tracker.Resume(incident);

    /// <summary>
    /// Stores the latest input profile and baselines. During the warm-up they are far ahead of the evaluated bins.
    /// </summary>
    public void Observe(long time, InputProfile input, LargeBaselines? baselines)
    {
        if (time >= _observedUntil)
        {
            (_observedUntil, _input, _baselines) = (time, input, baselines ?? _baselines);
        }
    }

    public void Train(IReadOnlyList<BinSketch> warmUp) => _diagnosis.Train(warmUp);

    /// <summary>Returns the incidents that this bin opened, changed or ended.</summary>
    public IReadOnlyList<Incident> Decide(BinSketch bin, IEnumerable<Suspect> suspects)
    {
        Observe(bin.End, bin.Input, bin.Groups.Baselines);
        _displacedFindings += bin.Groups.DisplacedFindings;
        _explanations.AddRange(bin.Groups.Explanations);
        var ended = _tracker.EndQuiet(bin.Start, isEvaluated: true);
        var findings = _diagnosis.Diagnose(bin, new SuspectIndex(suspects), _tracker);
        return [.. ended, .. _tracker.RecordClosed(findings, bin.Start, bin.End)];
    }

    /// <summary>Returns the floods that these samples of the open bin opened or changed.</summary>
    public IReadOnlyList<Incident> Decide(SampleBatch samples)
    {
        var floods = _flows is null ? [] : _fastFloods.Evaluate(samples, _flows.Rules, _baselines, _input);
        foreach (var flood in floods)
        {
            if (_explained?.Overlaps(flood.What.Target!.Value) == true && !_tracker.IsTracked(flood))
            {
                var why = flood.IsOverLimit ? "above a limit" : "far above its baseline";
                var text = $"yes: within seconds, {why}, at {Units.PacketRate(flood.Totals.PeakPps ?? 0)}";
                _explanations.Add(
                    new AddressExplanation(samples.Time, flood.What.Target!.Value, flood.What.Vector!, text));
            }
        }

        return _tracker.RecordOpen(floods, samples.Time);
    }

    /// <summary>Ends the incidents that are over by this time, even if no bin has had any flows since.</summary>
    public IReadOnlyList<Incident> EndQuiet(long time) => _tracker.EndQuiet(time, isEvaluated: false);

    /// <summary>Ends the incidents that are still active, because the input has ended.</summary>
    public IReadOnlyList<Incident> Finish() => _tracker.EndQuiet(long.MaxValue, isEvaluated: true);

    /// <summary>Returns the explanations since the last call.</summary>
    public AddressExplanation[] TakeExplanations()
    {
        AddressExplanation[] taken = [.. _explanations];
        _explanations.Clear();
        return taken;
    }

    /// <summary>The incidents are not saved here: the store has them as they were reported.</summary>
    public void Persist(IArchive archive)
    {
        _flows?.Persist(archive);

        // The groups may run on other nodes, and the fast path must not start without their baselines.
        _baselines = archive.Keep("large baselines", _baselines);
    }

    private static string BusiestPartition(FlowSet flows, Func<Flow, string> partitionOf) => flows
        .TallyBy((in flow) => partitionOf(flow.Flow))
        .OrderByDescending(each => each.Value.Packets)
        .Select(each => each.Key)
        .FirstOrDefault(WholeInputName.Name);
}
