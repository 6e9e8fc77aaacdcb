using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Statistics;

namespace Anomaly.Detectors.Igte;

/// <summary>How far a bin lies from the regression line.</summary>
/// <param name="Size">The distance from the line, in standard errors.</param>
/// <param name="Line">Null when the tests rejected the fit and a slope of 1 was used instead.</param>
public sealed record Residual(double Size, Regression? Line);

/// <summary>The regression line of IGTE on IGFE, fitted to a sliding window of recent normal bins.</summary>
public sealed class SlidingLine(IgteOptions options) : IPersistent
{
    private const int MinBins = 10;

    /// <summary>A deviation that lasts this share of the window is the new normal.</summary>
    private const double LastingShare = 0.5;

    /// <summary>Rounding error, in nats.</summary>
    private const double Negligible = 1e-9;

    private readonly SlidingWindow<GroupEntropies> _window = new(options.WindowBins);
    private int _deviatingBins;

    /// <summary>How many more bins are needed before evaluation starts.</summary>
    internal int BinsNeeded => Math.Max(0, MinBins - _window.Count);

    internal IReadOnlyCollection<GroupEntropies> Points => _window;

    /// <summary>The line that the next bin is compared with: the fitted one, or else one with a slope of 1.</summary>
    internal (double Intercept, double Slope, bool IsFitted) CurrentLine =>
        Fit is { } line ? (line.Intercept, line.Slope, true) : (-GapsOf(_window).Median, 1, false);

    /// <summary>The fitted line; null when the F test or the t test rejects it.</summary>
    private Regression? Fit => Regression.Of(_window) is { } line && line.Passes(options.Significance) ? line : null;

    public void Train(IReadOnlyCollection<GroupEntropies> warmUp)
    {
        if (warmUp.Count < MinBins)
        {
            return;
        }

        foreach (var point in warmUp.Where(point => !Deviates(FromUnitSlope(point, warmUp))))
        {
            _window.Add(point);
        }
    }

    /// <summary>
    /// Evaluates the next bin, then updates the window if the bin is complete. Null when the method cannot vote.
    /// </summary>
    public Residual? Next(GroupEntropies point, bool isComplete)
    {
        // Input without byte counts has no IGTE.
        var canEvaluate = _window.Count >= MinBins && _window.Any(past => past.Traffic > 0);
        var residual = canEvaluate ? FromFit(point) ?? FromUnitSlope(point, _window) : null;
        _deviatingBins = Deviates(residual) ? _deviatingBins + 1 : 0;
        if (isComplete && (_deviatingBins == 0 || _deviatingBins > LastingShare * options.WindowBins))
        {
            _window.Add(point);
        }

        return residual?.Line is not null || options.FallsBackToUnitSlope ? residual : null;
    }

    public bool Deviates(Residual? residual) => residual?.Size > options.Threshold;

    public void Persist(IArchive archive)
    {
        archive.KeepAll("window", _window);
        _deviatingBins = archive.Keep("deviating", _deviatingBins);
    }

    /// <summary>
    /// Where records are mostly of distinct 5-tuples, IGFE barely moves and no slope can be estimated. The paper's
    /// premise, that bytes and flows are spread alike, still says that the gap between the entropies is steady.
    /// </summary>
    private static Residual? FromUnitSlope(GroupEntropies point, IReadOnlyCollection<GroupEntropies> others)
    {
        var gaps = GapsOf(others);
        var distance = Math.Abs(point.Flows - point.Traffic - gaps.Median);
        return gaps.Sigma > Negligible ? new Residual(distance / gaps.Sigma, Line: null) : null;
    }

    private static RobustStats GapsOf(IEnumerable<GroupEntropies> points) =>
        RobustStats.Of([.. points.Select(point => point.Flows - point.Traffic)]);

    private Residual? FromFit(GroupEntropies point) => Fit is { } line
        ? new Residual(Math.Abs(line.StandardizedResidual(point.Flows, point.Traffic)), line)
        : null;
}
