using System.Runtime.Serialization;
using Anomaly.Core;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Statistics;
using Anomaly.Detectors.Summaries;
using MathNet.Numerics.Statistics;

namespace Anomaly.Detectors.Series;

/// <summary>The volume of the whole link in one bin, and its baseline.</summary>
/// <param name="Usual">The baseline: the median of the recent bins. Zero until there are five.</param>
/// <param name="Step">
/// How many standard deviations the flow count is above the baseline (negative if below). Zero unless the change is
/// large.
/// </param>
public sealed record LinkLevel(Volume Total, Volume Usual, double Step)
{
    public const double StepThreshold = 5;

    /// <summary>
    /// The standard deviation of the recent bins. It is used only for charts, and is not saved in snapshots.
    /// </summary>
    [IgnoreDataMember]
    internal Volume Sigma { get; init; }

    internal bool HasDropped => Step <= -StepThreshold;

    internal bool HasSurged => Step >= StepThreshold;
}

/// <summary>Keeps the baseline of the whole link's volume, and detects surges and drops.</summary>
/// <remarks>
/// The baseline is the median of the last 30 normal bins. A bin's step is the log ratio of its flow count to the
/// baseline, divided by the link's noise, which is estimated from the 90th percentile of earlier log ratios. A surge or
/// drop does not update the baseline until it has lasted 3 hours.
/// </remarks>
internal sealed class LinkVolumeBaseline(BinWidth width, Sensitivity sensitivity) : IPersistent
{
    private const int WindowBins = 30;
    private const int MinBins = 5;
    private const int MinFlows = 50;
    private const double StepFactor = 1.55;
    private const double MinRelativeNoise = 0.03;
    private const double TailQuantile = 0.9;

    /// <summary>That quantile of a normal distribution's absolute values.</summary>
    private const double NormalTail = 1.645;

    private readonly SlidingWindow<Volume> _recent = new(WindowBins);

    /// <summary>For each recent bin, the absolute log ratio of its flow count to the baseline.</summary>
    private readonly SlidingWindow<double> _deviations = new(12 * WindowBins);

    /// <summary>
    /// The same, only for bins below the baseline. Floods deviate upward, and must not raise the noise estimate that is
    /// used for drops.
    /// </summary>
    private readonly SlidingWindow<double> _downwardDeviations = new(6 * WindowBins);

    private readonly int _binsUntilNewNormal = width.BinsIn(TimeSpan.FromHours(3));
    private int _steppedBins;
    private long _latestStart;

    public void ResetBaseline() => _recent.Clear();

    public LinkLevel Extend(long binStart, Volume total, bool isComplete)
    {
        // After a long gap in the input, the baseline belongs to another time of day.
        if (binStart - _latestStart > WindowBins * width.Milliseconds)
        {
            ResetBaseline();
        }

        _latestStart = binStart;
        var baseline = _recent.Count < MinBins ? default : Volume.MedianOf(_recent);
        var level = new LinkLevel(total, baseline, isComplete ? StepOf(total.Flows, baseline.Flows) : 0)
        {
            Sigma = baseline.Flows > 0 ? Volume.SigmaOf(_recent) : default,
        };
        if (isComplete)
        {
            _steppedBins = level.HasDropped || level.HasSurged ? _steppedBins + 1 : 0;
            if (_steppedBins == 0 || _steppedBins > _binsUntilNewNormal)
            {
                Learn(level);
            }
        }

        return level;
    }

    public void Persist(IArchive archive)
    {
        archive.KeepAll("recent", _recent);
        archive.KeepAll("strays", _deviations);
        archive.KeepAll("dips", _downwardDeviations);
        (_steppedBins, _latestStart) = archive.Keep("progress", (_steppedBins, _latestStart));
    }

    private void Learn(LinkLevel level)
    {
        _recent.Add(level.Total);
        if (level.Usual.Flows > 0)
        {
            _deviations.Add(Math.Abs(LogRatio(level.Total.Flows, level.Usual.Flows)));
        }

        if (level.Total.Flows < level.Usual.Flows)
        {
            _downwardDeviations.Add(-LogRatio(level.Total.Flows, level.Usual.Flows));
        }
    }

    private double StepOf(double flows, double baselineFlows)
    {
        var step = LogRatio(flows, baselineFlows);
        if (baselineFlows < MinFlows || _deviations.Count == 0
            || Math.Abs(step) < Math.Log(sensitivity.Factor(StepFactor)))
        {
            return 0;
        }

        // Estimate the noise from a high quantile, because a small link is quiet between its bursts. The estimate is
        // never below the Poisson noise.
        var deviations = step < 0 && _downwardDeviations.Count >= MinBins ? _downwardDeviations : _deviations;
        var noise = ArrayStatistics.QuantileInplace([.. deviations], TailQuantile) / NormalTail;
        return step / Math.Max(noise, Math.Max(1 / Math.Sqrt(baselineFlows), MinRelativeNoise));
    }

    /// <summary>In logarithms, because noise grows with the level.</summary>
    private static double LogRatio(double flows, double baselineFlows) => Math.Log(Math.Max(1, flows) / baselineFlows);
}
