using System.Globalization;
using Anomaly.Core;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Voting;

namespace Anomaly.Detectors.Igte;

/// <summary>
/// Wang, Yang and Li, "A New Anomaly Detection Method Based on IGTE and IGFE": the entropies of bytes and of flows
/// over hash groups lie on a line, and an anomaly leaves it.
/// </summary>
internal sealed class IgteDetector(IgteOptions options) : IDetector
{
    public const string Name = "igte";

    private readonly SlidingLine _line = new(options);
    private GroupEntropies? _latest;

    public void Train(IReadOnlyList<BinSketch> warmUp) => _line.Train([.. warmUp.Select(bin => bin.GroupEntropies)]);

    public IReadOnlyList<Suspect> Judge(BinSketch bin)
    {
        _latest = bin.GroupEntropies;
        return _line.Next(bin.GroupEntropies, bin.IsComplete) is { } residual && _line.Deviates(residual)
            ? Culprits.Of(bin, VoteOn(bin.GroupEntropies, residual))
            : [];
    }

    public MethodView Show() => _line switch
    {
        { BinsLacking: > 0 and var bins } => MethodView.WaitingForBins(Name, bins),
        _ when _line.Points.All(point => point.Traffic == 0) => MethodView.Waiting(Name, "flows with byte counts"),
        _ => MethodView.Of(Name, LinePlot.Of(_line, _latest ?? _line.Points.Last())),
    };

    public void Persist(IArchive archive) => _line.Persist(archive);

    private static string Text(double number) => number.ToString("0.000", CultureInfo.InvariantCulture);

    private Vote VoteOn(GroupEntropies point, Residual residual) => new(Name, residual.Size, options.Threshold)
    {
        Evidence =
        [
            new("igte", Text(point.Traffic)),
            new("igfe", Text(point.Flows)),
            new("slope", residual.Line is { } line ? Text(line.Slope) : "1 (assumed)"),
        ],
    };
}
