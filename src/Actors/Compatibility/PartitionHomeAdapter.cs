using System.Collections.Concurrent;
using Anomaly.Actors.HostGroups;
using Anomaly.Actors.Snapshots;
using Anomaly.Core;
using Anomaly.Detectors;

namespace Anomaly.Actors.Live;

/// <summary>Lets an implementation of the released <see cref="IPartitionHome"/> host partitions.</summary>
[Obsolete("Only for IPartitionHome.")]
internal sealed class PartitionHomeAdapter(IPartitionHome home, DetectionSettings settings) : IPartitionHost
{
    /// <summary>The released interface keeps one snapshot for each partition, so its ranges are added to it.</summary>
    private readonly ConcurrentDictionary<RangeId, Snapshot> _ranges = [];

    public Task<LoadedRange> LoadAsync(RangeId range) => Task.FromResult(new LoadedRange(
        RangeSnapshot.Restore(range.Number, settings, _ranges.GetValueOrDefault(range) ?? new Snapshot([]))));

    public void Save(RangeId range, Snapshot snapshot) => _ranges[range] = snapshot;

    public void Report(RangeId range, int? hosts)
    {
        // The released interface has no status.
    }

    public Task<LoadedModels> LoadAsync(string partition) => home.LoadAsync(partition);

    public void OnIncident(Incident incident) => home.Found(incident);

    public void OnBinClosed(BinReport bin) => home.Closed(bin);

    public void OnWarmUpProgress(string partition, int warmUpBinsLeft) => home.Progressed(partition, warmUpBinsLeft);

    public void Save(string partition, Snapshot snapshot) => home.Save(
        partition,
        Snapshot.Union(
            _ranges.Where(each => each.Key.Partition == partition).Select(each => each.Value).Append(snapshot)));

    public Task FlushAsync() => home.FlushAsync();

    public void OnPartitionStopped(string partition) => home.Left(partition);

    public void OnFailure(Exception cause) => home.Failed(cause);
}
