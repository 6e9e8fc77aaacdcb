using Anomaly.Detectors.Statistics;
using MathNet.Numerics.Statistics;

namespace Anomaly.Detectors.Diagnosis.Deviations;

/// <summary>
/// The ratio by which a series must leave its band: 1.25 times the 99.8th percentile of the last 2,000 ratios, kept
/// between two bounds and adjusted for sensitivity.
/// </summary>
internal sealed class AdaptiveRatioThreshold(double least, double most, Sensitivity sensitivity)
{
    private const int RatiosKept = 2000;
    private const int RefreshEvery = 12;
    private const double Quantile = 0.998;
    private const double Margin = 1.25;

    private readonly SlidingWindow<double> _ratios = new(RatiosKept);
    private double _highRatio;
    private int _sinceRefresh;

    public double Value => sensitivity.Factor(Math.Clamp(Margin * _highRatio, least, most));

    public void Learn(double ratio)
    {
        _ratios.Add(ratio);
        if (++_sinceRefresh >= RefreshEvery)
        {
            _sinceRefresh = 0;
            _highRatio = ArrayStatistics.QuantileInplace([.. _ratios], Quantile);
        }
    }
}
