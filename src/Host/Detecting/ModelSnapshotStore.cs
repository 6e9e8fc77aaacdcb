using System.Collections.Concurrent;
using System.Text;
using Anomaly.Actors;
using Anomaly.Actors.Snapshots;
using Anomaly.Core;
using Anomaly.Detectors;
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
    public async Task<PartitionModels?> LoadAsync(string partition, DetectionSettings settings)
    {
        try
        {
            var snapshot = _waiting.GetValueOrDefault(partition) ?? await ReadAsync(partition);
            return snapshot is null ? null : PartitionModels.Restore(partition, settings, snapshot);
        }
        catch (InvalidDataException unusable)
        {
            log.LogWarning(
                "The snapshot of partition {Partition} is ignored, and learning restarts: {Cause}",
                partition,
                unusable.Message);
            await blobs.SetAsideAsync(BlobOf(partition), CancellationToken.None);
            return null;
        }
    }

    public void Save(string partition, Snapshot snapshot)
    {
        _waiting[partition] = snapshot;
        _ = WriteSoon();
    }

    protected override async Task WriteAsync(CancellationToken cancellation)
    {
        foreach (var waiting in _waiting)
        {
            // Reread the index each time: if two nodes add a name at once, the one that was overwritten adds its name
            // again at its next save.
            var listed = await PartitionsAsync(cancellation);
            await blobs.SaveAsync(BlobOf(waiting.Key), waiting.Value.ToBytes(), cancellation);
            if (!listed.Contains(waiting.Key))
            {
                var index = string.Join('\n', [IndexVersion, .. listed, waiting.Key]);
                await blobs.SaveAsync(IndexName, Encoding.UTF8.GetBytes(index), cancellation);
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

    private static string BlobOf(string partition) => $"models/{partition}";

    private async Task<Snapshot?> ReadAsync(string partition) =>
        await blobs.LoadAsync(BlobOf(partition), CancellationToken.None) is { } bytes
            ? Snapshot.FromBytes(bytes)
            : null;
}
