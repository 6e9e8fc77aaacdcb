using Anomaly.Actors.Snapshots;
using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Diagnosis.Scans;
using Anomaly.Detectors.HostGroups;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Summaries;
using Anomaly.Simulation;
using MessagePack;

namespace Anomaly.Actors.Tests;

/// <summary>Snapshots that release 0.1.0 wrote.</summary>
public sealed class Version1Tests
{
    /// <summary>The values that moved to the host groups, and the warm-up bins, which now have findings.</summary>
    private static readonly string[] Migrated =
        ["hosts/levels", "hosts/progress", "jury/usual", "sketch/probes/", "warm-up/held/"];

    [Theory]
    [InlineData("version-1-warming-up.bin")]
    [InlineData("version-1.bin")]
    public void Every_value_that_is_not_migrated_comes_back_unchanged(string name)
    {
        var stored = Stored(name);

        var again = SnapshotTests.Save(Restore(stored));

        var kept = stored.Values.Where(value => !Migrated.Any(value.Key.StartsWith)).ToArray();
        Assert.Contains(kept, value => value.Key.StartsWith("senatus/", StringComparison.Ordinal));
        Assert.All(kept, value => Assert.Equal(Unpacked(value.Value), Unpacked(again.Values[value.Key])));
    }

    [Fact]
    public void Each_learned_level_is_the_baseline_of_its_host_or_block_also_after_another_save()
    {
        var stored = Stored("version-1.bin");
        var (step, _, _) = stored.Read<(long, int, double)>("jury/usual/progress");
        var levels = stored.Read<KeyValuePair<TrafficKey, Version1Migration.Version1Baseline>[]>("jury/usual/levels")!
            .Where(each => each.Key.Target.IsHost || each.Key.Target == Prefix.SubnetOf(each.Key.Target.First))
            .ToArray();

        var groups = GroupsOf(Restore(Snapshot.FromBytes(SnapshotTests.Save(Restore(stored)).ToBytes())));

        Assert.InRange(levels.Length, 100, int.MaxValue);
        Assert.All(levels, each =>
        {
            // A bin of 15 minutes has a weight of 1/12 in the baseline.
            var expected = each.Value.Volume * Math.Pow(11.0 / 12, step - each.Value.Step);
            var key = new BaselineKey(each.Key.Target, each.Key.Class, GroupView.ToHosts);
            var usual = groups[LargeBaselines.GroupOf(key)].Baselines[key];
            Assert.Equal(expected.Packets, usual.Packets, 1e-5 * expected.Packets);
            Assert.Equal(expected.Bytes, usual.Bytes, 1e-5 * expected.Bytes);
        });
        Assert.All(groups, group => Assert.InRange(group.Baselines.BinsLearned, 100, 200));
    }

    [Fact]
    public void The_baselines_of_partitions_add_up_and_open_again_range_by_range()
    {
        var partition = Restore(Stored("version-1.bin"));
        var together = new PartitionModels("together", SnapshotTests.Settings);

        together.AddHostsOf(partition);
        together.AddHostsOf(partition);

        var groups = together.Sketcher.Ranges
            .SelectMany(range =>
                RangeSnapshot.Restore(range.Number, SnapshotTests.Settings, RangeSnapshot.Of(range)).Groups)
            .ToArray();
        var baselines = GroupsOf(partition).SelectMany(group => group.Baselines.All).ToArray();
        Assert.NotEmpty(baselines);
        Assert.All(baselines, each => Assert.Equal(
            2 * each.Usual.Packets,
            groups[LargeBaselines.GroupOf(each.Key)].Baselines[each.Key].Packets,
            tolerance: 1e-4 * each.Usual.Packets));
    }

    [Fact]
    public void Each_probing_source_is_still_followed()
    {
        var stored = Stored("version-1.bin");
        var histories = stored.Read<(Address, byte, ProbeHistory History)[]>("sketch/probes/histories")!;

        Assert.Contains(histories, each => each.History.Sums[^1].Targets > 0);
        Assert.Equal(histories.Length, GroupsOf(Restore(stored)).Sum(group => group.Scanners.Count));
    }

    [Fact]
    public void The_bins_of_a_warm_up_keep_their_flows_and_train_the_groups()
    {
        var models =
            Restore(Snapshot.FromBytes(SnapshotTests.Save(Restore(Stored("version-1-warming-up.bin"))).ToBytes()));

        var held = models.WarmUp.Pass([], inputEnded: true).Bins;

        var (bin, own) = (Assert.Single(held), new NetworkSet(SimulatedLink.Networks));
        Assert.NotEmpty(bin.Sample);
        Assert.All(bin.Sample, each =>
        {
            var flow = each.Flow;
            Assert.Equal(
                Spread.Between(flow.Bytes, flow.Start, flow.End, bin.Start, bin.End),
                each.Tally.Bytes / each.Tally.Flows);
            Assert.True(own.Contains(flow.Source) || own.Contains(flow.Destination));
            Assert.Equal(
                (1000u, FlowTraits.HasCounts, flow.Start >= bin.Start), (flow.Sampling, flow.Traits, each.Opens));
        });
        Assert.Equal(held.Count(bin => bin.IsComplete), GroupsOf(models)[0].Baselines.BinsLearned);
    }

    private static Snapshot Stored(string name) =>
        Snapshot.FromBytes(File.ReadAllBytes(Repository.PathOf($"tests/Actors.Tests/Snapshots/{name}")));

    private static PartitionModels Restore(Snapshot snapshot) =>
        PartitionModels.Restore("all", SnapshotTests.Settings, snapshot);

    private static HostGroup[] GroupsOf(PartitionModels models) =>
        [.. models.Sketcher.Ranges.SelectMany(range => range.Groups)];

    private static string Unpacked(byte[] value) => MessagePackSerializer.ConvertToJson(
        value, MessagePackSerializerOptions.Standard.WithCompression(MessagePackCompression.Lz4BlockArray));
}
