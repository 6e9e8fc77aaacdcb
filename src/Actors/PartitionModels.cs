using Anomaly.Actors.Snapshots;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.Senatus;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Voting;
using MessagePack;

namespace Anomaly.Actors;

/// <summary>
/// Everything that learns in one partition. Each part goes to one actor, and is then that actor's alone.
/// </summary>
public sealed class PartitionModels
{
    public PartitionModels(string name, DetectionSettings settings)
    {
        Name = name;
        Settings = settings;
        Sketcher = new Sketcher(settings);
        WarmUp = new WarmUp(settings.WarmUpBins);
        Detectors = [.. settings.EnabledMethods.Select(method => Methods.Create(method, settings))];
        Jury = new Jury(name, settings);
    }

    public string Name { get; }

    public DetectionSettings Settings { get; }

    internal Sketcher Sketcher { get; }

    internal WarmUp WarmUp { get; }

    /// <summary>In the order of the enabled methods.</summary>
    internal IDetector[] Detectors { get; }

    internal Jury Jury { get; }

    /// <exception cref="InvalidDataException">Says why the snapshot cannot be used.</exception>
    public static PartitionModels Restore(string name, DetectionSettings settings, Snapshot snapshot)
    {
        var models = new PartitionModels(name, settings);
        try
        {
            snapshot.LoadInto("bin", new WidthCheck(settings.Bin));
            snapshot.LoadInto("sketch", models.Sketcher);
            snapshot.LoadInto("jury", models.Jury);
            foreach (var (method, detector) in settings.EnabledMethods.Zip(models.Detectors))
            {
                snapshot.LoadInto(method, detector);
            }

            // A method that was off until now needs a warm-up, which does the others no harm.
            if (settings.EnabledMethods.All(snapshot.Has))
            {
                snapshot.LoadInto("warm-up", models.WarmUp);
            }
        }
        catch (Exception misfit) when (misfit is MessagePackSerializationException or ArgumentException)
        {
            throw new InvalidDataException($"it does not fit the models: {misfit.GetBaseException().Message}", misfit);
        }

        return models;
    }

    /// <inheritdoc cref="Jury.Resume"/>
    public void Resume(Incident incident) => Jury.Resume(incident);

    public void Teach(LabelledAnomaly anomaly)
    {
        foreach (var detector in Detectors.OfType<ITeachable>())
        {
            detector.Teach(anomaly);
        }
    }

    internal Snapshot SaveSketch() => Snapshot.Union(
    [
        Snapshot.Of("bin", new WidthCheck(Settings.Bin)),
        Snapshot.Of("sketch", Sketcher),
        Snapshot.Of("warm-up", WarmUp),
    ]);

    internal Snapshot SaveJury() => Snapshot.Of("jury", Jury);

    /// <summary>Every level is an amount in one bin, and means nothing at another width.</summary>
    private sealed class WidthCheck(BinWidth width) : IPersistent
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
