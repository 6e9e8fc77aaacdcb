using Anomaly.Actors.Snapshots;
using Anomaly.Core;

namespace Anomaly.Actors.Live;

/// <summary>The released form of <see cref="IPartitionHost"/>.</summary>
[Obsolete("Hosting partitions is an internal detail of the service.")]
public interface IPartitionHome
{
    Task<LoadedModels> LoadAsync(string partition);

    void Found(Incident incident);

    void Closed(BinReport bin);

    void Progressed(string partition, int warmUpBinsLeft);

    void Save(string partition, Snapshot snapshot);

    Task FlushAsync();

    void Left(string partition);

    void Failed(Exception cause);
}
