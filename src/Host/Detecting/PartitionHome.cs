using System.Collections.Concurrent;
using Anomaly.Actors;
using Anomaly.Actors.Live;
using Anomaly.Actors.Snapshots;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.Senatus;
using Anomaly.Host.Service;
using Anomaly.Host.Storage;
using Anomaly.Host.Storage.Health;
using Anomaly.Host.Storage.Incidents;

namespace Anomaly.Host.Detecting;

/// <summary>Connects the partitions that this node judges with the store.</summary>
internal sealed class PartitionHome(
    LiveSettings settings,
    ModelKeeper keeper,
    IIncidentStore incidents,
    IncidentWriter incidentWriter,
    IFindingsSink findings,
    StoreHealth health,
    ServiceFailure failure,
    TimeProvider time) : IPartitionHome
{
    /// <summary>A saved warm-up is judged later, and must not report the incidents of its time once more.</summary>
    private static readonly TimeSpan ResumedWithin = TimeSpan.FromDays(1);

    private static readonly TimeSpan BetweenLooksAtStore = TimeSpan.FromSeconds(2);

    private readonly ConcurrentDictionary<string, int> _warmUpBinsLeft = [];
    private readonly ConcurrentDictionary<string, bool> _withoutStore = [];

    public DetectionSettings Detection { get; private set; } = DetectingSettings.DetectionOf(settings.Current);

    /// <summary>Of the partitions that run here.</summary>
    public IReadOnlyDictionary<string, int> WarmUpBinsLeft => _warmUpBinsLeft;

    /// <summary>How many of them began while the store was away.</summary>
    public int WithoutStore => _withoutStore.Count;

    public void Follow(DetectionSettings changed) =>
        Detection = Detection with { Networks = changed.Networks, Limits = changed.Limits };

    public LabelledAnomaly LessonOf(Incident incident, Verdict verdict) =>
        LabelledAnomaly.Of(incident, isAttack: verdict == Verdict.True, Detection.Bin);

    public async Task<LoadedModels> LoadAsync(string partition)
    {
        try
        {
            var models = await keeper.LoadAsync(partition, Detection) ?? new PartitionModels(partition, Detection);
            foreach (var incident in await incidents.LatestAsync(partition, ResumedWithin, CancellationToken.None))
            {
                models.Resume(incident);
            }

            foreach (var (incident, verdict) in await incidents.VerdictsAsync(partition, CancellationToken.None))
            {
                models.Teach(LessonOf(incident, verdict));
            }

            return new LoadedModels(models);
        }
        catch (StoreUnavailableException)
        {
            return BeginWithoutStore(partition);
        }
    }

    public void Found(Incident incident) => findings.Record(incident);

    public void Closed(BinReport bin) => findings.Record(bin);

    public void Progressed(string partition, int warmUpBinsLeft) => _warmUpBinsLeft[partition] = warmUpBinsLeft;

    public void Save(string partition, Snapshot snapshot) => keeper.Save(partition, snapshot);

    public Task FlushAsync() => Task.WhenAll(keeper.WriteSoon(), incidentWriter.WriteSoon());

    public void Left(string partition)
    {
        _warmUpBinsLeft.TryRemove(partition, out _);
        _withoutStore.TryRemove(partition, out _);
    }

    public void Failed(Exception cause) => failure.Report("detection", cause);

    /// <summary>The store reports its own absence, and detection must go on without it.</summary>
    private LoadedModels BeginWithoutStore(string partition)
    {
        var models = new PartitionModels(partition, Detection);
        foreach (var incident in incidents.Remembered().Where(incident => incident.Partition == partition))
        {
            models.Resume(incident);
        }

        _withoutStore[partition] = true;
        return new LoadedModels(models, AwaitStoreAsync());
    }

    private async Task AwaitStoreAsync()
    {
        do
        {
            await Task.Delay(BetweenLooksAtStore, time);
        }
        while (health.Problems.Count > 0);
    }
}
