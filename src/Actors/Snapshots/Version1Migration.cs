using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Diagnosis.Scans;
using Anomaly.Detectors.HostGroups;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Actors.Snapshots;

/// <summary>
/// Converts a version 1 snapshot, which had one table of baselines and one of probing sources for the whole partition.
/// Each entry moves to its host group. All other values keep their names and meanings.
/// </summary>
internal static class Version1Migration
{
    private const string Progress = "jury/usual/progress";

    public static void Apply(Snapshot snapshot, PartitionModels models)
    {
        if (!snapshot.Values.ContainsKey(Progress))
        {
            return;
        }

        var sketcher = models.Sketcher;
        var groups = sketcher.Ranges.SelectMany(range => range.Groups).ToArray();
        if (models.WarmUp.BinsLeft > 0)
        {
            // No baselines exist yet. The groups train on the samples of the bins that the warm-up held.
            models.WarmUp.Replace(bin =>
                sketcher.EvaluateGroups(
                    sketcher.Link.ForGroups(bin, HostGroupSplitter.Split(bin.Sample, bin.Start, bin.End))));
            return;
        }

        MigrateBaselines(snapshot, groups, models.Settings.Bin);
        var histories = snapshot.Read<(Address, byte, ProbeHistory)[]>("sketch/probes/histories");
        foreach (var (source, protocol, history) in histories ?? [])
        {
            groups[GroupAssignment.OfBlock(source)].Scanners.Import(new ProbeSource(source, protocol), history);
        }
    }

    private static void MigrateBaselines(Snapshot snapshot, HostGroup[] groups, BinWidth width)
    {
        var (step, binsOfWarmUp, _) = snapshot.Read<(long, int, double)>(Progress);
        var retention = 1 - (1.0 / Math.Max(12, width.BinsIn(TimeSpan.FromHours(1))));
        var baselines = new Dictionary<BaselineKey, Volume>();
        foreach (var (key, level)
            in snapshot.Read<KeyValuePair<TrafficKey, Version1Baseline>[]>("jury/usual/levels") ?? [])
        {
            foreach (var baseline in KeysOf(key))
            {
                baselines[baseline] =
                    baselines.GetValueOrDefault(baseline) + (level.Volume * Math.Pow(retention, step - level.Step));
            }
        }

        var byGroup = baselines.ToLookup(each => LargeBaselines.GroupOf(each.Key), each => (each.Key, each.Value));
        foreach (var group in groups)
        {
            group.Baselines.Import(byGroup[group.Number], binsOfWarmUp + step);
        }
    }

    /// <summary>Version 1 also had a baseline for each configured network. That is now the sum of its parts.</summary>
    private static BaselineKey[] KeysOf(TrafficKey key) => key.Target switch
    {
        var target when target.IsHost || target == Prefix.SubnetOf(target.First) =>
            [new BaselineKey(target, key.Class, GroupView.ToHosts)],
        var target when target == GroupAssignment.SubregionOf(target.First) =>
        [
            new BaselineKey(target, key.Class, GroupView.ToRegions),
            new BaselineKey(GroupAssignment.RegionOf(target.First), key.Class, GroupView.ToRegions),
        ],
        _ => [],
    };

    /// <param name="Step">The bin of the last update. The baseline has decayed since then.</param>
    internal readonly record struct Version1Baseline(Volume Volume, long Step);
}
