using Anomaly.Core;
using Anomaly.Detectors.Alarms;
using Anomaly.Detectors.FastPath;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Snapshots;

namespace Anomaly.Detectors.Voting;

/// <summary>The released name of <see cref="IncidentEngine"/>.</summary>
[Obsolete("Use Pipeline.")]
public sealed class Jury(string partition, DetectionSettings settings) : IPersistent
{
    private readonly IncidentEngine _engine = new(partition, settings);

    /// <inheritdoc cref="IncidentEngine.ApplySettings"/>
    public void Follow(DetectionSettings settings) => _engine.ApplySettings(settings);

    /// <inheritdoc cref="IncidentEngine.Resume"/>
    public void Resume(Incident incident) => _engine.Resume(incident);

    public void Train(IReadOnlyList<BinSketch> warmUp) => _engine.Train(warmUp);

    /// <inheritdoc cref="IncidentEngine.Decide(BinSketch, IEnumerable{Suspect})"/>
    public IReadOnlyList<Incident> Decide(BinSketch bin, IEnumerable<Suspect> suspects) =>
        _engine.Decide(bin, suspects);

    /// <inheritdoc cref="IncidentEngine.Decide(SampleBatch)"/>
    public IReadOnlyList<Incident> Decide(Glance glance) => _engine.Decide(glance.ToBatch());

    /// <inheritdoc cref="IncidentEngine.EndQuiet"/>
    public IReadOnlyList<Incident> EndQuiet(long time) => _engine.EndQuiet(time);

    /// <inheritdoc cref="IncidentEngine.Finish"/>
    public IReadOnlyList<Incident> Finish() => _engine.Finish();

    /// <inheritdoc cref="IncidentEngine.Persist"/>
    public void Persist(IArchive archive) => _engine.Persist(archive);
}
