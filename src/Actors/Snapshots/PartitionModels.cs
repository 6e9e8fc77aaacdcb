using Anomaly.Actors.Snapshots;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.HostGroups;
using Anomaly.Detectors.Senatus;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Voting;
using MessagePack;

namespace Anomaly.Actors;

/// <summary>All trained state of one partition. Each part is given to one actor, and only that actor uses it.</summary>
public sealed class PartitionModels
{
    public PartitionModels(string name, DetectionSettings settings)
    {
        Name = name;
        Settings = settings;
        Sketcher = new Sketcher(settings);
        WarmUp = new WarmUp(settings.WarmUpBins);
        Runners =
            [.. settings.EnabledMethods.Select(method => new MethodRunner(method, Methods.Create(method, settings)))];
        Engine = new IncidentEngine(name, settings);
    }

    public string Name { get; }

    public DetectionSettings Settings { get; }

    internal Sketcher Sketcher { get; }

    internal WarmUp WarmUp { get; }

    /// <summary>In the order of the enabled methods.</summary>
    internal MethodRunner[] Runners { get; }

    internal IncidentEngine Engine { get; }

    /// <exception cref="InvalidDataException">Says why the snapshot cannot be used.</exception>
    public static PartitionModels Restore(string name, DetectionSettings settings, Snapshot snapshot)
    {
        var models = new PartitionModels(name, settings);
        try
        {
            snapshot.LoadInto("bin", new BinWidthCheck(settings.Bin));
            snapshot.LoadInto("sketch", models.Sketcher);
            snapshot.LoadInto("jury", models.Engine);
            snapshot.LoadInto("warm-up", models.WarmUp);

            // A newly enabled method has no saved state. It trains from the start while the other methods vote.
            Array.ForEach(models.Runners, runner => snapshot.LoadInto(runner.Name, runner.Detector));
            Version1Migration.Apply(snapshot, models);
            var baselines =
                LargeBaselines.Concat([.. models.Sketcher.Ranges.Select(range => range.CopyLargeBaselines())]);
            models.Engine.Observe(long.MinValue, models.Sketcher.Link.Input, baselines);
        }
        catch (Exception mismatch) when (mismatch is MessagePackSerializationException or ArgumentException)
        {
            throw new InvalidDataException(
                $"it does not match the models: {mismatch.GetBaseException().Message}", mismatch);
        }

        return models;
    }

    /// <inheritdoc cref="IncidentEngine.Resume"/>
    public void Resume(Incident incident) => Engine.Resume(incident);

    public void Teach(LabelledAnomaly anomaly)
    {
        foreach (var detector in Runners.Select(runner => runner.Detector).OfType<ITeachable>())
        {
            detector.Teach(anomaly);
        }
    }

    internal static Snapshot Save(HostGroupRange range) => Snapshot.Of("sketch", range);

    /// <summary>A method that has failed is not saved, so it trains from the start after a restart.</summary>
    internal static Snapshot? Save(MethodRunner method)
    {
        Snapshot? saved = null;
        method.Guard(() => saved = Snapshot.Of(method.Name, method.Detector));
        return saved;
    }

    internal Snapshot SaveLink() =>
        Snapshot.Union([Snapshot.Of("bin", new BinWidthCheck(Settings.Bin)), Snapshot.Of("sketch", Sketcher.Link)]);

    internal Snapshot SaveWarmUp() => Snapshot.Of("warm-up", WarmUp);

    internal Snapshot SaveEngine() => Snapshot.Of("jury", Engine);

    /// <summary>Rejects a snapshot with another bin width, because every baseline is an amount per bin.</summary>
    private sealed class BinWidthCheck(BinWidth width) : IPersistent
    {
        public void Persist(IArchive archive)
        {
            if (archive.Keep("milliseconds", width.Milliseconds) is var saved && saved != width.Milliseconds)
            {
                throw new InvalidDataException($"it was learned with bins of {saved / 1000} s");
            }
        }
    }
}
