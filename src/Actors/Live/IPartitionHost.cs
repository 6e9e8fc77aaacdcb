using Anomaly.Actors.HostGroups;
using Anomaly.Actors.Snapshots;
using Anomaly.Core;
using Anomaly.Detectors.Voting;

namespace Anomaly.Actors.Live;

/// <param name="StoreIsBack">
/// Null unless the store was unavailable; then it completes when the store is back. The models are new in that case,
/// and saving them would overwrite weeks of training.
/// </param>
public sealed record LoadedModels(PartitionModels Models, Task? StoreIsBack = null);

/// <summary>
/// The partition host: it loads and saves the models of this node's partitions, and receives their results. No call may
/// block.
/// </summary>
internal interface IPartitionHost : IRangeHost
{
    /// <summary>Loads the models, with the active incidents and the operator's verdicts.</summary>
    Task<LoadedModels> LoadAsync(string partition);

    void OnIncident(Incident incident);

    void OnBinClosed(BinReport bin);

    void OnWarmUpProgress(string partition, int warmUpBinsLeft);

    void Report(string partition, PartitionHealth health)
    {
    }

    void Save(string partition, Snapshot snapshot);

    /// <summary>The partition has stopped on this node.</summary>
    void OnPartitionStopped(string partition);
}
