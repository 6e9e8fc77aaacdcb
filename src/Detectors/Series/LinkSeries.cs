using System.Runtime.Serialization;
using Anomaly.Core;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Statistics;
using Anomaly.Detectors.Summaries;
using MathNet.Numerics.Statistics;

namespace Anomaly.Detectors.Series;

/// <summary>The whole link in one bin.</summary>
/// <param name="Usual">The median of the recent bins; zero until there are a few.</param>
/// <param name="Step">How many standard deviations the flows lie above the usual; zero unless they are far off.</param>
public sealed record LinkLevel(Volume Total, Volume Usual, double Step)
{
    public const double StepThreshold = 5;

    /// <summary>A standard deviation of those bins. It is only drawn, and no snapshot holds it.</summary>
    [IgnoreDataMember]
    internal Volume Sigma { get; init; }

    internal bool HasDropped => Step <= -StepThreshold;

    internal bool HasSurged => Step >= StepThreshold;
}

/// <summary>Follows the volume of the whole link. A step teaches it nothing until it has lasted for hours.</summary>
internal sealed class LinkSeries(BinWidth width, Sensitivity sensitivity) : IPersistent
{
    private const int WindowBins = 30;
    private const int FewestBins = 5;
    private const int FewestFlows = 50;
    private const double StepFactor = 1.55;
    private const double LeastRelativeNoise = 0.03;
    private const double TailQuantile = 0.9;

    /// <summary>That quantile of a normal distribution's absolute values.</summary>
    private const double NormalTail = 1.645;

    private readonly SlidingWindow<Volume> _recent = new(WindowBins);

    /// <summary>How far each bin of the last hours was from its usual level.</summary>
    private readonly SlidingWindow<double> _strays = new(12 * WindowBins);

    private readonly int _binsUntilNewNormal = width.BinsIn(TimeSpan.FromHours(3));
    private int _steppedBins;
    private long _latestStart;

    public void StartAnew() => _recent.Clear();

    public LinkLevel Extend(long binStart, Volume total, bool isComplete)
    {
        // After a gap in the input it is another time of day.
        if (binStart - _latestStart > WindowBins * width.Milliseconds)
        {
            StartAnew();
        }

        _latestStart = binStart;
        var usual = _recent.Count < FewestBins ? default : Volume.MedianOf(_recent);
        var level = new LinkLevel(total, usual, isComplete ? StepOf(total.Flows, usual.Flows) : 0)
        {
            Sigma = usual.Flows > 0 ? Volume.SigmaOf(_recent) : default,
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
        archive.KeepAll("strays", _strays);
        (_steppedBins, _latestStart) = archive.Keep("progress", (_steppedBins, _latestStart));
    }

    private void Learn(LinkLevel level)
    {
        _recent.Add(level.Total);
        if (level.Usual.Flows > 0)
        {
            _strays.Add(Math.Abs(LogRatio(level.Total.Flows, level.Usual.Flows)));
        }
    }

    private double StepOf(double flows, double usualFlows)
    {
        var step = LogRatio(flows, usualFlows);
        if (usualFlows < FewestFlows || _strays.Count == 0 || Math.Abs(step) < Math.Log(sensitivity.Factor(StepFactor)))
        {
            return 0;
        }

        // From the tail, because a small link is calm between its bursts. It is never less than that of counting.
        var noise = ArrayStatistics.QuantileInplace([.. _strays], TailQuantile) / NormalTail;
        return step / Math.Max(noise, Math.Max(1 / Math.Sqrt(usualFlows), LeastRelativeNoise));
    }

    /// <summary>In logarithms, because noise grows with the level.</summary>
    private static double LogRatio(double flows, double usualFlows) => Math.Log(Math.Max(1, flows) / usualFlows);
}
