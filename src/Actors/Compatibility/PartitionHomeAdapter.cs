using Anomaly.Actors.Snapshots;
using Anomaly.Core;

namespace Anomaly.Actors.Live;

/// <summary>Lets an implementation of the released <see cref="IPartitionHome"/> host partitions.</summary>
[Obsolete("Only for IPartitionHome.")]
internal sealed class PartitionHomeAdapter(IPartitionHome home) : IPartitionHost
{
    public Task<LoadedModels> LoadAsync(string partition) => home.LoadAsync(partition);

    public void OnIncident(Incident incident) => home.Found(incident);

    public void OnBinClosed(BinReport bin) => home.Closed(bin);

    public void OnWarmUpProgress(string partition, int warmUpBinsLeft) => home.Progressed(partition, warmUpBinsLeft);

    public void Save(string partition, Snapshot snapshot) => home.Save(partition, snapshot);

    public Task FlushAsync() => home.FlushAsync();

    public void OnPartitionStopped(string partition) => home.Left(partition);

    public void OnFailure(Exception cause) => home.Failed(cause);
}
