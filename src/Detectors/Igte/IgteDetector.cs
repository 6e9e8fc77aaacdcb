using System.Globalization;
using Anomaly.Core;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Voting;

namespace Anomaly.Detectors.Igte;

/// <summary>Wang, Yang and Li, "A New Anomaly Detection Method Based on IGTE and IGFE".</summary>
/// <remarks>
/// Flows are hashed into groups by 5-tuple. In normal traffic, the entropy of bytes over the groups (IGTE) is a linear
/// function of the entropy of flow records (IGFE). The method fits this line to recent bins, and votes when a bin lies
/// too many standard errors away from it.
/// </remarks>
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
            ? TopDestinations.Of(bin, VoteOn(bin.GroupEntropies, residual))
            : [];
    }

    public MethodView Show() => _line switch
    {
        { BinsNeeded: > 0 and var bins } => MethodView.WaitingForBins(Name, bins),
        _ when _line.Points.All(point => point.Traffic == 0) => MethodView.Waiting(Name, "flows with byte counts"),
        _ => MethodView.Of(Name, RegressionPlot.Of(_line, _latest ?? _line.Points.Last())),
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
