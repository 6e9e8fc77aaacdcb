using Anomaly.Actors.Snapshots;
using Anomaly.Detectors.HostGroups;

namespace Anomaly.Actors.HostGroups;

/// <param name="StoreIsBack">
/// Null unless the store was unavailable; then it completes when the store is back. The range is new in that case, and
/// must not be saved.
/// </param>
internal sealed record LoadedRange(HostGroupRange Groups, Task? StoreIsBack = null);

/// <summary>Loads and saves the ranges of host groups that run on this node. No call may block.</summary>
internal interface IRangeHost
{
    Task<LoadedRange> LoadAsync(RangeId range);

    void Save(RangeId range, Snapshot snapshot);

    /// <param name="hosts">How many hosts have a baseline in it; null when it has stopped on this node.</param>
    void Report(RangeId range, int? hosts);

    /// <summary>Completes when another node can load everything that was saved, or when storing it fails.</summary>
    Task FlushAsync();

    /// <summary>Some actors have failed, and no longer detect anything.</summary>
    void OnFailure(Exception cause);
}
