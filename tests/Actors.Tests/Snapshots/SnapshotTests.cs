using Anomaly.Actors.Snapshots;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.Summaries;
using Anomaly.Simulation;
using MessagePack;

namespace Anomaly.Actors.Tests;

public sealed class SnapshotTests
{
    /// <summary>Wide bins, so that a few hundred of them reach the daily signatures.</summary>
    private static readonly DetectionSettings Settings =
        Traffic.Settings with { Bin = new BinWidth(15 * Traffic.Minute) };

    private static readonly BinSummary[] Bins = Simulate();

    [Theory]
    [InlineData(5)]
    [InlineData(130)]
    public void After_a_restore_every_method_votes_as_if_nothing_had_happened(int binsBefore)
    {
        var models = new PartitionModels("all", Settings);
        Judge(models, Bins[..binsBefore]);

        var restored = PartitionModels.Restore("all", Settings, Snapshot.FromBytes(Save(models).ToBytes()));

        var expected = Judge(models, Bins[binsBefore..]);
        Assert.Equal(expected, Judge(restored, Bins[binsBefore..]));
        Assert.All(Settings.EnabledMethods, method => Assert.Contains(method, expected));
    }

    [Theory]
    [InlineData("version-1-warming-up.bin")]
    [InlineData("version-1.bin")]
    public void A_stored_snapshot_opens_whole(string name)
    {
        var stored = Snapshot.FromBytes(File.ReadAllBytes(Repository.PathOf($"tests/Actors.Tests/Snapshots/{name}")));

        var again = Save(PartitionModels.Restore("all", Settings, stored));

        Assert.All(
            stored.Values,
            value => Assert.Equal(Unpacked(value.Value), Unpacked(again.Values[value.Key])));
    }

    [Theory]
    [InlineData(0, "no snapshot")]
    [InlineData(15, "has version 0")]
    [InlineData(100, "checksum")]
    public void A_damaged_snapshot_says_what_is_wrong(int place, string fault)
    {
        var bytes = Save(new PartitionModels("all", Settings)).ToBytes().ToArray();
        bytes[place] ^= 1;

        Assert.Contains(fault, Assert.Throws<InvalidDataException>(() => Snapshot.FromBytes(bytes)).Message);
    }

    [Fact]
    public void Levels_of_another_bin_width_are_refused()
    {
        var snapshot = Save(new PartitionModels("all", Settings));

        var refusal = Assert.Throws<InvalidDataException>(() => PartitionModels.Restore("all", new(), snapshot));

        Assert.Contains("bins of 900 s", refusal.Message);
    }

    [Fact]
    public void A_method_that_is_switched_on_gets_a_warm_up()
    {
        var models = new PartitionModels("all", Settings with { EnabledMethods = ["hosts"] });
        Judge(models, Bins[..20]);

        Assert.Equal(0, PartitionModels.Restore("all", models.Settings, Save(models)).WarmUp.BinsLeft);
        Assert.Equal(Settings.WarmUpBins, PartitionModels.Restore("all", Settings, Save(models)).WarmUp.BinsLeft);
    }

    [Fact]
    public void No_value_grows_with_the_bins_that_the_warm_up_holds()
    {
        int LargestAfter(int bins)
        {
            var models = new PartitionModels("all", Settings);
            Judge(models, Bins[..bins]);
            return Snapshot.Of("warm-up", models.WarmUp).Values.Max(each => each.Value.Length);
        }

        Assert.InRange(LargestAfter(10), 1, 2 * LargestAfter(2));
    }

    [Theory]
    [InlineData("igte/window")]
    [InlineData("senatus/")]
    [InlineData("wavelet/")]
    [InlineData("pcads/")]
    [InlineData("acods/")]
    [InlineData("hosts/levels")]
    [InlineData("jury/usual/")]
    [InlineData("jury/link/recent")]
    [InlineData("sketch/link/recent")]
    public void A_bin_that_lacks_input_teaches_nothing(string model)
    {
        IEnumerable<string> ChangedBy(BinSummary bin)
        {
            var models = new PartitionModels("all", Settings);
            Judge(models, Bins[..40]);
            var before = Save(models).Values;
            Judge(models, [bin]);
            var after = Save(models).Values;
            return after.Keys.Where(name => name.StartsWith(model, StringComparison.Ordinal))
                .Where(name => !after[name].SequenceEqual(before[name]));
        }

        Assert.NotEmpty(ChangedBy(Bins[40]));
        Assert.Empty(ChangedBy(Bins[40] with { IsDamaged = true }));
    }

    private static string Unpacked(byte[] value) => MessagePackSerializer.ConvertToJson(
        value,
        MessagePackSerializerOptions.Standard.WithCompression(MessagePackCompression.Lz4BlockArray));

    private static Snapshot Save(PartitionModels models) => Snapshot.Union(
    [
        models.SaveSketch(),
        models.SaveJury(),
        .. models.Settings.EnabledMethods.Zip(models.Detectors, Snapshot.Of),
    ]);

    /// <summary>Every value of every vote and incident.</summary>
    private static List<string?> Judge(PartitionModels models, BinSummary[] bins)
    {
        var ready = models.WarmUp.Pass(models.Sketcher.Sketch(bins), inputEnded: false);
        if (ready.Training is { } warmUp)
        {
            Array.ForEach(models.Detectors, detector => detector.Train(warmUp));
            models.Jury.Train(warmUp);
        }

        var values = new List<string?>();
        foreach (var bin in ready.Bins)
        {
            var suspects = models.Detectors.SelectMany(detector => detector.Judge(bin)).ToArray();
            values.AddRange([.. Contents.Of(suspects), .. Contents.Of(models.Jury.Decide(bin, suspects))]);
        }

        return values;
    }

    private static BinSummary[] Simulate()
    {
        var options = new LinkOptions { Duration = TimeSpan.FromHours(44), RecordsPerMinute = 60 };
        AnomalySpec[] anomalies =
        [
            new FloodSpec(FloodVector.Syn, Timing.Minutes(at: 38 * 60, length: 40), Share: 1),
            new HeavyFlowSpec(Timing.Minutes(at: 41 * 60, length: 40), Share: 2),
        ];
        var summarizer = new Summarizer(Settings.Bin);
        foreach (var batch in FlowBatch.Of(new SimulatedLink(options, anomalies).Flows()))
        {
            summarizer.Add(batch);
        }

        return summarizer.CloseBefore(long.MaxValue);
    }
}
