using Akka.Actor;
using Anomaly.Actors.Snapshots;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.Series;

namespace Anomaly.Actors.Detection;

/// <summary>What one watermark made ready for judging; often nothing.</summary>
internal sealed record SketchedRound(ReadyBins Ready, Watermark Watermark)
{
    /// <summary>Of the bins that closed, also those that the warm-up holds back.</summary>
    public BinReport[] Reports { get; init; } = [];

    /// <summary>How many whole bins the models still need before they judge.</summary>
    public int WarmUpBinsLeft { get; init; }

    public Snapshot? Saved { get; init; }
}

/// <summary>Keeps the series of a partition, and publishes each closed bin.</summary>
internal sealed class SketchActor : ReceiveActor
{
    private readonly PartitionModels _models;
    private readonly IReadOnlyList<IActorRef> _readers;

    public SketchActor(PartitionModels models, IReadOnlyList<IActorRef> readers)
    {
        _models = models;
        _readers = readers;
        Receive<Round>(round => Publish(models.Sketcher.Sketch(round.Bins), round.Watermark));
        Receive<SeriesRound>(round => Publish(round.Points.ToBins(models.Settings.Bin), new Watermark(0)));
        Receive<DetectionSettings>(models.Sketcher.Follow);
    }

    private void Publish(BinSketch[] bins, Watermark watermark)
    {
        var ready = _models.WarmUp.Pass(bins, watermark.EndsInput);
        var round = new SketchedRound(ready, watermark)
        {
            Reports = watermark.IsCharted ? Array.ConvertAll(bins, bin => BinReports.Of(_models.Name, bin)) : [],
            WarmUpBinsLeft = _models.WarmUp.BinsLeft,
            Saved = watermark.Saves ? _models.SaveSketch() : null,
        };
        foreach (var reader in _readers)
        {
            reader.Tell(round);
        }
    }
}
