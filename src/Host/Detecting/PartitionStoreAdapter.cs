using System.Collections.Concurrent;
using Anomaly.Actors;
using Anomaly.Actors.HostGroups;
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
    LiveOptions options,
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
    private readonly ConcurrentDictionary<int, int> _hostsByRange = [];

    public DetectionSettings Detection { get; private set; } = LiveDetectionSettings.ForService(settings.Current);

    /// <summary>The remaining warm-up bins of each partition that runs on this node.</summary>
    public IReadOnlyDictionary<string, int> WarmUpBinsLeft => _warmUpBinsLeft;

    public IReadOnlyDictionary<string, PartitionHealth> Health => _health;

    /// <summary>How many hosts have a baseline in each range of host groups that runs on this node.</summary>
    public IReadOnlyDictionary<int, int> HostsByRange => _hostsByRange;

    /// <summary>How many of this node's partitions started while the store was unavailable.</summary>
    public int WithoutStore => _withoutStore.Count;

    public void ApplySettings(DetectionSettings changed) => Detection = Detection with
    {
        Networks = changed.Networks,
        Limits = changed.Limits,
        PartitionOf = changed.PartitionOf,
    };

    public LabelledAnomaly TrainingExampleOf(Incident incident, Verdict verdict) =>
        LabelledAnomaly.Of(incident, isAttack: verdict == Verdict.True, Detection.Bin);

    public async Task<LoadedModels> LoadAsync(string partition)
    {
        try
        {
            var models = await modelStore.LoadAsync(partition, SettingsOf(partition)) ?? await CreateAsync(partition);
            foreach (var label in await IncidentLabelsOfAsync(partition))
            {
                await ResumeAsync(models, label);
            }

            return new LoadedModels(models);
        }
        catch (StoreUnavailableException)
        {
            return BeginWithoutStore(partition);
        }
    }

    public async Task<LoadedRange> LoadAsync(RangeId range)
    {
        var scoped = SettingsOf(range.Partition);
        try
        {
            return new LoadedRange(await modelStore.LoadAsync(range, scoped) ?? new(range.Number, scoped));
        }
        catch (StoreUnavailableException)
        {
            return new LoadedRange(new(range.Number, scoped), AwaitStoreAsync());
        }
    }

    public void Save(RangeId range, Snapshot snapshot) => modelStore.Save(range, snapshot);

    public void Report(RangeId range, int? hosts)
    {
        if (hosts is null)
        {
            _hostsByRange.TryRemove(range.Number, out _);
        }
        else
        {
            _hostsByRange[range.Number] = hosts.Value;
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

    private DetectionSettings SettingsOf(string partition) => Detection with { Scope = options.ScopeOf(partition) };

    /// <summary>Release 0.1.0 kept the hosts' baselines in each partition. Their sums are the baselines now.</summary>
    private async Task<PartitionModels> CreateAsync(string partition)
    {
        var models = new PartitionModels(partition, SettingsOf(partition));
        var parts = partition == LiveOptions.AllHosts ? await modelStore.PartitionsAsync(CancellationToken.None) : [];
        foreach (var part in parts)
        {
            if (await modelStore.LoadAsync(part, Detection) is { } stored)
            {
                models.AddHostsOf(stored);
            }
        }

        return models;
    }

    /// <summary>The partitions that this one's incidents may name.</summary>
    private async Task<IEnumerable<string>> IncidentLabelsOfAsync(string partition) => partition != LiveOptions.AllHosts
        ? [partition]
        : (await modelStore.PartitionsAsync(CancellationToken.None))
            .Union(incidents.RecentInMemory().Select(incident => incident.Partition));

    private async Task ResumeAsync(PartitionModels models, string label)
    {
        var latest = await incidents.LatestAsync(label, ResumedWithin, CancellationToken.None);
        foreach (var incident in latest.Where(incident => options.OwnerOf(incident) == models.Name))
        {
            models.Resume(incident);
        }

        var verdicts = await incidents.VerdictsAsync(label, CancellationToken.None);
        foreach (var (incident, verdict) in verdicts.Where(each => options.OwnerOf(each.Incident) == models.Name))
        {
            models.Teach(TrainingExampleOf(incident, verdict));
        }
    }

    /// <summary>
    /// Starts with empty models, because detection must continue. The store reports the outage itself.
    /// </summary>
    private LoadedModels BeginWithoutStore(string partition)
    {
        var models = new PartitionModels(partition, SettingsOf(partition));
        foreach (var incident in incidents.RecentInMemory().Where(incident => options.OwnerOf(incident) == partition))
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
