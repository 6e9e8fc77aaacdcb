using Anomaly.Actors.Snapshots;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.HostGroups;
using Anomaly.Detectors.Senatus;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Voting;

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
        Snapshot.Checked(() =>
        {
            snapshot.LoadInto(BinWidthCheck.Name, new BinWidthCheck(settings.Bin));
            snapshot.LoadInto("sketch", models.Sketcher);
            snapshot.LoadInto("jury", models.Engine);
            snapshot.LoadInto("warm-up", models.WarmUp);

            // A newly enabled method has no saved state. It trains from the start while the other methods vote.
            Array.ForEach(models.Runners, runner => snapshot.LoadInto(runner.Name, runner.Detector));
            Version1Migration.Apply(snapshot, models);
            models.CopyBaselinesToEngine();
        });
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

    /// <summary>Adds what another partition has learned about the hosts, while each still had its own.</summary>
    internal void AddHostsOf(PartitionModels other)
    {
        foreach (var (range, theirs) in Sketcher.Ranges.Zip(other.Sketcher.Ranges))
        {
            range.Add(theirs);
        }

        CopyBaselinesToEngine();
    }

    internal Snapshot SaveLink() => Snapshot.Union(
        [Snapshot.Of(BinWidthCheck.Name, new BinWidthCheck(Settings.Bin)), Snapshot.Of("sketch", Sketcher.Link)]);

    internal Snapshot SaveWarmUp() => Snapshot.Of("warm-up", WarmUp);

    internal Snapshot SaveEngine() => Snapshot.Of("jury", Engine);

    /// <summary>Groups that are saved on their own are empty here, and the engine keeps its saved copy.</summary>
    private void CopyBaselinesToEngine()
    {
        var baselines = Sketcher.Ranges.Any(range => range.HasLearned)
            ? LargeBaselines.Concat([.. Sketcher.Ranges.Select(range => range.CopyLargeBaselines())])
            : null;
        Engine.Observe(long.MinValue, Sketcher.Link.Input, baselines);
    }
}
