using System.Collections.Concurrent;
using Anomaly.Actors;
using Anomaly.Actors.Live;
using Anomaly.Actors.Snapshots;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.Senatus;
using Anomaly.Detectors.Voting;
using Anomaly.Host.Service;
using Anomaly.Storage.Findings;
using Anomaly.Storage.Incidents;
using Anomaly.Storage.Sql;

namespace Anomaly.Host.Detecting;

/// <summary>Connects the partitions that run on this node to the store: models, incidents and bins.</summary>
internal sealed class PartitionStoreAdapter(
    LiveSettings settings,
    ModelSnapshotStore modelStore,
    IIncidentStore incidents,
    IncidentWriter incidentWriter,
    IIncidentAndBinSink findings,
    StoreHealth health,
    WorkerFailureMonitor failure,
    TimeProvider time) : IPartitionHost
{
    /// <summary>
    /// How far back stored incidents are resumed. Saved warm-up bins are evaluated later, and must not report their
    /// incidents a second time.
    /// </summary>
    private static readonly TimeSpan ResumedWithin = TimeSpan.FromDays(1);

    private static readonly TimeSpan StorePollInterval = TimeSpan.FromSeconds(2);

    private readonly ConcurrentDictionary<string, int> _warmUpBinsLeft = [];
    private readonly ConcurrentDictionary<string, bool> _withoutStore = [];
    private readonly ConcurrentDictionary<string, PartitionHealth> _health = [];

    public DetectionSettings Detection { get; private set; } = LiveDetectionSettings.DetectionOf(settings.Current);

    /// <summary>The remaining warm-up bins of each partition that runs on this node.</summary>
    public IReadOnlyDictionary<string, int> WarmUpBinsLeft => _warmUpBinsLeft;

    public IReadOnlyDictionary<string, PartitionHealth> Health => _health;

    /// <summary>How many of this node's partitions started while the store was unavailable.</summary>
    public int WithoutStore => _withoutStore.Count;

    public void ApplySettings(DetectionSettings changed) =>
        Detection = Detection with { Networks = changed.Networks, Limits = changed.Limits };

    public LabelledAnomaly TrainingExampleOf(Incident incident, Verdict verdict) =>
        LabelledAnomaly.Of(incident, isAttack: verdict == Verdict.True, Detection.Bin);

    public async Task<LoadedModels> LoadAsync(string partition)
    {
        try
        {
            var models = await modelStore.LoadAsync(partition, Detection) ?? new PartitionModels(partition, Detection);
            foreach (var incident in await incidents.LatestAsync(partition, ResumedWithin, CancellationToken.None))
            {
                models.Resume(incident);
            }

            foreach (var (incident, verdict) in await incidents.VerdictsAsync(partition, CancellationToken.None))
            {
                models.Teach(TrainingExampleOf(incident, verdict));
            }

            return new LoadedModels(models);
        }
        catch (StoreUnavailableException)
        {
            return BeginWithoutStore(partition);
        }
    }

    public void OnIncident(Incident incident) => findings.Record(incident);

    public void OnBinClosed(BinReport bin) => findings.Record(bin);

    public void OnWarmUpProgress(string partition, int warmUpBinsLeft) => _warmUpBinsLeft[partition] = warmUpBinsLeft;

    void IPartitionHost.Report(string partition, PartitionHealth latest) => _health[partition] = latest;

    public void Save(string partition, Snapshot snapshot) => modelStore.Save(partition, snapshot);

    public Task FlushAsync() => Task.WhenAll(modelStore.WriteSoon(), incidentWriter.WriteSoon());

    public void OnPartitionStopped(string partition)
    {
        _warmUpBinsLeft.TryRemove(partition, out _);
        _withoutStore.TryRemove(partition, out _);
        _health.TryRemove(partition, out _);
    }

    public void OnFailure(Exception cause) => failure.Report("detection", cause);

    /// <summary>
    /// Starts with empty models, because detection must continue. The store reports the outage itself.
    /// </summary>
    private LoadedModels BeginWithoutStore(string partition)
    {
        var models = new PartitionModels(partition, Detection);
        foreach (var incident in incidents.RecentInMemory().Where(incident => incident.Partition == partition))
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
            await Task.Delay(StorePollInterval, time);
        }
        while (health.Problems.Count > 0);
    }
}
