using Anomaly.Actors.Snapshots;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.Summaries;
using Anomaly.Simulation;

namespace Anomaly.Actors.Tests;

public sealed class SnapshotTests
{
    /// <summary>Wide bins, so that a few hundred of them reach the daily signatures.</summary>
    internal static readonly DetectionSettings Settings =
        ActorTestData.Settings with { Bin = new BinWidth(15 * ActorTestData.Minute) };

    internal static readonly BinSummary[] Bins = Simulate();

    [Theory]
    [InlineData(5)]
    [InlineData(130)]
    public void After_a_restore_every_method_votes_as_if_nothing_had_happened(int binsBefore)
    {
        var models = new PartitionModels("all", Settings);
        Evaluate(models, Bins[..binsBefore]);

        var restored = PartitionModels.Restore("all", Settings, Snapshot.FromBytes(Save(models).ToBytes()));

        var expected = Evaluate(models, Bins[binsBefore..]);
        Assert.Equal(expected, Evaluate(restored, Bins[binsBefore..]));
        Assert.All(Settings.EnabledMethods, method => Assert.Contains(method, expected));
    }

    [Theory]
    [InlineData(0, "not a model snapshot")]
    [InlineData(15, "has version 3")]
    [InlineData(100, "checksum")]
    public void A_damaged_snapshot_says_what_is_wrong(int place, string fault)
    {
        var bytes = Save(new PartitionModels("all", Settings)).ToBytes().ToArray();
        bytes[place] ^= 1;

        Assert.Contains(fault, Assert.Throws<InvalidDataException>(() => Snapshot.FromBytes(bytes)).Message);
    }

    [Fact]
    public void Baselines_of_another_bin_width_are_refused()
    {
        var snapshot = Save(new PartitionModels("all", Settings));

        var refusal = Assert.Throws<InvalidDataException>(() => PartitionModels.Restore("all", new(), snapshot));

        Assert.Contains("bins of 900 s", refusal.Message);
    }

    [Fact]
    public void A_method_that_is_switched_on_learns_on_its_own_while_the_others_go_on()
    {
        var models = new PartitionModels("all", Settings with { EnabledMethods = ["hosts"] });
        Evaluate(models, Bins[..20]);

        var restored = PartitionModels.Restore("all", Settings, Save(models));

        var admire = restored.Runners.Single(method => method.Name == "admire");
        Assert.Equal(0, restored.WarmUp.BinsLeft);
        Assert.NotNull(admire.Show().WaitsFor);
        Assert.Contains("admire", Evaluate(restored, Bins[20..]));
    }

    [Fact]
    public void No_value_grows_with_the_bins_that_the_warm_up_holds()
    {
        int LargestAfter(int bins)
        {
            var models = new PartitionModels("all", Settings);
            Evaluate(models, Bins[..bins]);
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
    [InlineData("sketch/group3/baselines/")]
    [InlineData("jury/link/recent")]
    [InlineData("sketch/link/recent")]
    public void A_bin_that_lacks_input_does_not_train_the_models(string model)
    {
        IEnumerable<string> ChangedBy(BinSummary bin)
        {
            var models = new PartitionModels("all", Settings);
            Evaluate(models, Bins[..40]);
            var before = Save(models).Values;
            Evaluate(models, [bin]);
            var after = Save(models).Values;
            return after.Keys.Where(name => name.StartsWith(model, StringComparison.Ordinal))
                .Where(name => !after[name].SequenceEqual(before[name]));
        }

        Assert.NotEmpty(ChangedBy(Bins[40]));
        Assert.Empty(ChangedBy(Bins[40] with { IsDamaged = true }));
    }

    internal static Snapshot Save(PartitionModels models) => Snapshot.Union(
    [
        models.SaveLink(), models.SaveWarmUp(), models.SaveEngine(),
        .. models.Sketcher.Ranges.Select(PartitionModels.Save),
        .. models.Runners.Select(PartitionModels.Save),
    ]);

    /// <summary>Every value of every vote and incident.</summary>
    private static List<string?> Evaluate(PartitionModels models, BinSummary[] bins)
    {
        var ready = models.WarmUp.Pass(models.Sketcher.Sketch(bins), inputEnded: false);
        if (ready.Training is { } warmUp)
        {
            Array.ForEach(models.Runners, method => method.Detector.Train(warmUp));
            models.Engine.Train(warmUp);
        }

        var values = new List<string?>();
        foreach (var bin in ready.Bins)
        {
            var suspects = models.Runners.SelectMany(method => method.Detector.Judge(bin)).ToArray();
            values.AddRange(
                [.. ObjectContents.Of(suspects), .. ObjectContents.Of(models.Engine.Decide(bin, suspects))]);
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
