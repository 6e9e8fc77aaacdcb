using System.Collections.Concurrent;
using System.Text;
using Anomaly.Actors;
using Anomaly.Actors.HostGroups;
using Anomaly.Actors.Snapshots;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.HostGroups;
using Anomaly.Storage;
using Anomaly.Storage.Blobs;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Detecting;

/// <summary>Loads the partitions' model snapshots, and saves the latest of each without blocking the actors.</summary>
internal sealed class ModelSnapshotStore(IBlobStore blobs, TimeProvider time, ILogger<ModelSnapshotStore> log)
    : BacklogWriter("models", time)
{
    /// <summary>The index blob: a version line, then one line for each partition that has a snapshot.</summary>
    private const string IndexName = "models";
    private const string IndexVersion = "1";
    private const string PartitionFolder = "models/";

    private readonly ConcurrentDictionary<string, Snapshot> _waiting = [];

    public DateTimeOffset? LastSaved { get; private set; }

    /// <exception cref="StoreUnavailableException">The store is unavailable.</exception>
    public async Task<string[]> PartitionsAsync(CancellationToken cancellation)
    {
        var index = Encoding.UTF8.GetString(await blobs.LoadAsync(IndexName, cancellation) ?? []).Split('\n');
        return index is [IndexVersion, .. var names] ? names : [];
    }

    /// <returns>Null if there is no usable snapshot.</returns>
    /// <exception cref="StoreUnavailableException">The store is unavailable.</exception>
    public Task<PartitionModels?> LoadAsync(string partition, DetectionSettings settings) => LoadAsync(
        BlobOf(partition),
        $"partition {partition}",
        snapshot => PartitionModels.Restore(partition, settings, snapshot));

    /// <inheritdoc cref="LoadAsync(string, DetectionSettings)"/>
    public Task<HostGroupRange?> LoadAsync(RangeId range, DetectionSettings settings) => LoadAsync(
        BlobOf(range),
        $"host group range {range.Number}",
        snapshot => RangeSnapshot.Restore(range.Number, settings, snapshot));

    public void Save(string partition, Snapshot snapshot) => SaveBlob(BlobOf(partition), snapshot);

    public void Save(RangeId range, Snapshot snapshot) => SaveBlob(BlobOf(range), snapshot);

    protected override async Task WriteAsync(CancellationToken cancellation)
    {
        foreach (var waiting in _waiting)
        {
            await blobs.SaveAsync(waiting.Key, waiting.Value.ToBytes(), cancellation);
            if (waiting.Key.StartsWith(PartitionFolder, StringComparison.Ordinal))
            {
                await AddToIndexAsync(waiting.Key[PartitionFolder.Length..], cancellation);
            }

            _waiting.TryRemove(waiting);
            LastSaved = Time.GetUtcNow();
        }
    }

    protected override void Stopped()
    {
        if (!_waiting.IsEmpty)
        {
            log.LogWarning("The model updates since the last snapshot could not be saved");
        }
    }

    private static string BlobOf(string partition) => PartitionFolder + partition;

    /// <summary>The host groups see all flows, so they outlast a change of --partition-by.</summary>
    private static string BlobOf(RangeId range) => $"host-groups/{range.Number}";

    private void SaveBlob(string blob, Snapshot snapshot)
    {
        _waiting[blob] = snapshot;
        _ = WriteSoon();
    }

    // If two nodes add a name at once, the one that was overwritten adds its name again at its next save.
    private async Task AddToIndexAsync(string partition, CancellationToken cancellation)
    {
        var listed = await PartitionsAsync(cancellation);
        if (!listed.Contains(partition))
        {
            var index = string.Join('\n', [IndexVersion, .. listed, partition]);
            await blobs.SaveAsync(IndexName, Encoding.UTF8.GetBytes(index), cancellation);
        }
    }

    private async Task<T?> LoadAsync<T>(string blob, string owner, Func<Snapshot, T> restore)
        where T : class
    {
        try
        {
            var snapshot = _waiting.GetValueOrDefault(blob) ?? await ReadAsync(blob);
            return snapshot is null ? null : restore(snapshot);
        }
        catch (InvalidDataException unusable)
        {
            log.LogWarning(
                "The snapshot of {Owner} is ignored, and learning restarts: {Cause}", owner, unusable.Message);
            await blobs.SetAsideAsync(blob, CancellationToken.None);
            return null;
        }
    }

    private async Task<Snapshot?> ReadAsync(string blob) =>
        await blobs.LoadAsync(blob, CancellationToken.None) is { } bytes ? Snapshot.FromBytes(bytes) : null;
}
