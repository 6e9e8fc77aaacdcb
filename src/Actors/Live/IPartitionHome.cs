using Anomaly.Actors.Snapshots;
using Anomaly.Core;

namespace Anomaly.Actors.Live;

/// <param name="StoreIsBack">
/// Null unless the store was away. The models are then new ones, and saving them would replace weeks of learning.
/// </param>
public sealed record LoadedModels(PartitionModels Models, Task? StoreIsBack = null);

/// <summary>Where the partitions of this node get their models, and put what they find. No call may block.</summary>
public interface IPartitionHome
{
    /// <summary>With the incidents that are going on, and the operator's verdicts.</summary>
    Task<LoadedModels> LoadAsync(string partition);

    void Found(Incident incident);

    void Closed(BinReport bin);

    void Progressed(string partition, int warmUpBinsLeft);

    void Save(string partition, Snapshot snapshot);

    /// <summary>Ends when the next node can load all that it was given, or when the store fails to take it.</summary>
    Task FlushAsync();

    /// <summary>The partition has stopped here.</summary>
    void Left(string partition);

    /// <summary>Some actors have failed, and find nothing more.</summary>
    void Failed(Exception cause);
}
