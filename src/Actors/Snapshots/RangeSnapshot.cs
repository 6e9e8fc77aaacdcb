using Anomaly.Detectors;
using Anomaly.Detectors.HostGroups;

namespace Anomaly.Actors.Snapshots;

/// <summary>Saves one range of host groups on its own, under the names that it has in a whole snapshot.</summary>
internal static class RangeSnapshot
{
    public static Snapshot Of(HostGroupRange range) =>
        Snapshot.Union([Snapshot.Of(BinWidthCheck.Name, new BinWidthCheck(range.Bin)), PartitionModels.Save(range)]);

    /// <exception cref="InvalidDataException">Says why the snapshot cannot be used.</exception>
    public static HostGroupRange Restore(int number, DetectionSettings settings, Snapshot snapshot)
    {
        var range = new HostGroupRange(number, settings);
        Snapshot.Checked(() =>
        {
            snapshot.LoadInto(BinWidthCheck.Name, new BinWidthCheck(settings.Bin));
            snapshot.LoadInto("sketch", range);
        });
        return range;
    }
}
