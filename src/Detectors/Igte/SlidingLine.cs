using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Statistics;

namespace Anomaly.Detectors.Igte;

/// <param name="Size">The distance from the line, in standard errors.</param>
/// <param name="Line">Null when the tests rejected the fit, and a slope of 1 stood in.</param>
public sealed record Residual(double Size, Regression? Line);

/// <summary>The line of IGTE on IGFE through the latest bins that lay on it.</summary>
public sealed class SlidingLine(IgteOptions options) : IPersistent
{
    private const int FewestBins = 10;

    /// <summary>A deviation that lasts this share of the window is the new normal.</summary>
    private const double LastingShare = 0.5;

    /// <summary>Rounding error, in nats.</summary>
    private const double Negligible = 1e-9;

    private readonly SlidingWindow<GroupEntropies> _window = new(options.WindowBins);
    private int _deviatingBins;

    /// <summary>How many more bins it needs before it judges.</summary>
    internal int BinsLacking => Math.Max(0, FewestBins - _window.Count);

    internal IReadOnlyCollection<GroupEntropies> Points => _window;

    /// <summary>Null when the tests reject it.</summary>
    internal Regression? Fit => Regression.Of(_window) is { } line && line.Passes(options.Significance) ? line : null;

    public void Train(IReadOnlyCollection<GroupEntropies> warmUp)
    {
        if (warmUp.Count < FewestBins)
        {
            return;
        }

        foreach (var point in warmUp.Where(point => !Deviates(FromUnitSlope(point, warmUp))))
        {
            _window.Add(point);
        }
    }

    /// <summary>Judges the next bin, then learns from it if it is complete. Null when the method abstains.</summary>
    public Residual? Next(GroupEntropies point, bool isComplete)
    {
        // Input without byte counts has no IGTE.
        var canJudge = _window.Count >= FewestBins && _window.Any(past => past.Traffic > 0);
        var residual = canJudge ? FromFit(point) ?? FromUnitSlope(point, _window) : null;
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
        var gaps = Robust.Of([.. others.Select(other => other.Flows - other.Traffic)]);
        var distance = Math.Abs(point.Flows - point.Traffic - gaps.Median);
        return gaps.Sigma > Negligible ? new Residual(distance / gaps.Sigma, Line: null) : null;
    }

    private Residual? FromFit(GroupEntropies point) => Fit is { } line
        ? new Residual(Math.Abs(line.StandardizedResidual(point.Flows, point.Traffic)), line)
        : null;
}
