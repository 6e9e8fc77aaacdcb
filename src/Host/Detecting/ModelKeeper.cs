using System.Collections.Concurrent;
using System.Text;
using Anomaly.Actors;
using Anomaly.Actors.Snapshots;
using Anomaly.Detectors;
using Anomaly.Host.Storage;
using Anomaly.Host.Storage.Blobs;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Detecting;

/// <summary>Loads the partitions' snapshots, and stores the latest of each without holding up the actors.</summary>
internal sealed class ModelKeeper(IBlobStore blobs, TimeProvider time, ILogger<ModelKeeper> log)
    : BacklogWriter("models", time)
{
    /// <summary>Lists the partitions that have a snapshot, one a line, after a line with the list's version.</summary>
    private const string IndexName = "models";
    private const string IndexVersion = "1";

    private readonly ConcurrentDictionary<string, Snapshot> _waiting = [];

    public DateTimeOffset? LastSaved { get; private set; }

    /// <exception cref="StoreUnavailableException">The store is away.</exception>
    public async Task<string[]> PartitionsAsync(CancellationToken cancellation)
    {
        var index = Encoding.UTF8.GetString(await blobs.LoadAsync(IndexName, cancellation) ?? []).Split('\n');
        return index is [IndexVersion, .. var names] ? names : [];
    }

    /// <returns>Null if nothing usable was learned.</returns>
    /// <exception cref="StoreUnavailableException">The store is away.</exception>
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
                "The snapshot of partition {Partition} is set aside, and learning begins anew: {Cause}",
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
            // Read each time: of two nodes that add a name at once, the one that lost adds it at its next save.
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
            log.LogWarning("What was learned since the last snapshot could not be saved");
        }
    }

    private static string BlobOf(string partition) => $"models/{partition}";

    private async Task<Snapshot?> ReadAsync(string partition) =>
        await blobs.LoadAsync(BlobOf(partition), CancellationToken.None) is { } bytes
            ? Snapshot.FromBytes(bytes)
            : null;
}
