using Akka.Actor;
using Anomaly.Actors.Snapshots;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.HostGroups;
using Anomaly.Detectors.Series;

namespace Anomaly.Actors.Detection;

/// <summary>The bins that became ready for evaluation with one watermark; often none.</summary>
internal sealed record SketchedRound(ReadyBins Ready, Watermark Watermark)
{
    /// <summary>One for each bin that closed, including bins that the warm-up holds back.</summary>
    public BinReport[] Reports { get; init; } = [];

    /// <summary>The last bin that closed; null if none did.</summary>
    public BinSketch? Latest { get; init; }

    /// <summary>How many more complete bins the models need before detection starts.</summary>
    public int WarmUpBinsLeft { get; init; }

    public IReadOnlyList<MethodFailure> FailedSeries { get; init; } = [];

    public Snapshot? Saved { get; init; }
}

/// <summary>
/// Keeps a partition's time series, and publishes each closed bin after the group actors evaluate it.
/// </summary>
internal sealed class SketchActor : ReceiveActor
{
    private readonly PartitionModels _models;
    private readonly IReadOnlyList<IActorRef> _groups;
    private readonly IReadOnlyList<IActorRef> _readers;
    private readonly RoundAssembler<GroupResults> _results;
    private readonly Queue<(BinSketch[] Bins, Watermark Watermark, Snapshot? Saved)> _waiting = new();

    /// <param name="groups">In the order of their ranges.</param>
    public SketchActor(PartitionModels models, IReadOnlyList<IActorRef> groups, IReadOnlyList<IActorRef> readers)
    {
        (_models, _groups, _readers) = (models, groups, readers);
        _results = new RoundAssembler<GroupResults>(groups.Count);

        Receive<DetectionRound>(Measure);
        Receive<GroupResults>(Collect);
        Receive<SeriesRound>(round => Publish(round.Points.ToBins(models.Settings.Bin), new Watermark(0), saved: []));
        Receive<DetectionSettings>(models.Sketcher.Link.ApplySettings);
    }

    private void Measure(DetectionRound round)
    {
        var bins = Array.ConvertAll(round.Bins, _models.Sketcher.Link.Measure);
        var saves = round.Watermark.SavesModels;
        if (_groups.Count == 0)
        {
            Publish(Array.ConvertAll(bins, bin => bin.Sketch), round.Watermark, [saves ? _models.SaveLink() : null]);
            return;
        }

        _waiting.Enqueue(
            (Array.ConvertAll(bins, bin => bin.Sketch), round.Watermark, saves ? _models.SaveLink() : null));
        foreach (var (range, group) in _groups.Index())
        {
            var parts = Array.ConvertAll(bins, bin => HostGroupRange.PartOf(bin.ForGroups, range));
            group.Tell(new GroupRound(parts, saves, round.OwnsRecords));
        }
    }

    private void Collect(GroupResults results)
    {
        _results.Add(results.Range, results);
        while (_results.TryTakeRound(out var ranges))
        {
            var (bins, watermark, saved) = _waiting.Dequeue();
            var evaluated = bins.Select((bin, index) =>
                bin.With(GroupReport.Concat(Array.ConvertAll(ranges, range => range.ReportsByBin[index]))));
            Publish([.. evaluated], watermark, [saved, .. ranges.Select(range => range.Saved)]);
        }
    }

    private void Publish(BinSketch[] bins, Watermark watermark, Snapshot?[] saved)
    {
        // The warm-up holds its bins for half an hour, which hundreds of partitions could not do with their samples.
        var isLinkOnly = _models.Settings.Scope == DetectionScope.Link;
        var judged = isLinkOnly ? Array.ConvertAll(bins, bin => bin.WithoutAddresses()) : bins;
        var ready = _models.WarmUp.Pass(judged, watermark.EndsInput);
        var isCharted = watermark.IsCharted && _models.Settings.Scope != DetectionScope.Hosts;
        var round = new SketchedRound(ready, watermark)
        {
            Reports = isCharted ? Array.ConvertAll(bins, bin => BinReports.Of(_models.Name, bin)) : [],
            Latest = bins.LastOrDefault(),
            WarmUpBinsLeft = _models.WarmUp.BinsLeft,
            FailedSeries = _models.Sketcher.Link.Failures,
            Saved = watermark.SavesModels ? Snapshot.Union([.. saved, _models.SaveWarmUp()]) : null,
        };
        foreach (var reader in _readers)
        {
            reader.Tell(round);
        }
    }
}
