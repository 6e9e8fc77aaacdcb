using Anomaly.Core;
using Anomaly.Detectors.Statistics;

namespace Anomaly.Detectors.Diagnosis.Deviations;

/// <summary>A value of a series that is far from the baseline for its time of day.</summary>
/// <param name="Bins">How many consecutive bins were needed to detect it.</param>
internal sealed record SeriesDeviation(string Measure, double Value, double Usual, int Bins)
{
    public bool IsSurge => Value > Usual;

    /// <summary>The relative size of a surge or a drop, from 0 (none) towards 1.</summary>
    public double Size => Math.Abs(Value - Usual) / (Math.Abs(Value) + Math.Abs(Usual));
}

/// <summary>Detects surges and drops in one measure, allowing for its daily cycle and its normal bursts.</summary>
/// <remarks>
/// Each value is turned into ratios to the edges of the baseline band. A spike needs one bin above its threshold. A
/// surge or a drop needs 10 minutes, and at least 3 bins, above its own threshold. The three thresholds adapt to recent
/// ratios. Deviating values do not update the band.
/// </remarks>
internal sealed class SeriesDeviationDetector(
    string measure, BinWidth width, TimeZoneInfo zone, Sensitivity sensitivity)
{
    /// <summary>
    /// A share of the daily peak. It is added to both sides of a ratio, so a low night level cannot inflate it.
    /// </summary>
    private const double OffsetShare = 0.15;

    /// <summary>An extra margin until the daily cycle is known, so that the morning rise is not a surge.</summary>
    private const double NoDailyCycleFactor = 2.5;

    /// <summary>
    /// The first bins of an event still update the thresholds: a series with many such events is just bursty.
    /// </summary>
    private const int OnsetBins = 2;

    /// <summary>This share of the previous hour's level counts as normal, up to the level of the busy hours.</summary>
    private const double GradualShare = 0.75;

    private readonly AdaptiveRatioThreshold _spike = new(least: 2, most: 20, sensitivity);
    private readonly AdaptiveRatioThreshold _surge = new(least: 1.5, most: 2, sensitivity);
    private readonly AdaptiveRatioThreshold _drop = new(least: 1.7, most: 10, sensitivity);
    private readonly SlidingWindow<(double Spike, double Up, double Down)> _latest = new(SustainedBins(width));
    private readonly SlidingWindow<double> _lastHour = new(Math.Max(6, width.BinsIn(TimeSpan.FromHours(1))));
    private BaselineBandModel _band = new();
    private BaselineBandModel? _sinceEvent;
    private int _eventBins;

    public static int SustainedBins(BinWidth width) => Math.Max(3, width.BinsIn(TimeSpan.FromMinutes(10)));

    public void Train(long time, double value) => _band.Learn(LocalTime.Of(time, zone), value);

    /// <param name="isNewEvent">Whether no measure has deviated lately.</param>
    public SeriesDeviation? Evaluate(long time, double value, bool isNewEvent)
    {
        var local = LocalTime.Of(time, zone);
        var deviation = _band.At(local) is { } band ? Compare(value, band, isNewEvent) : null;
        if (isNewEvent)
        {
            (_sinceEvent, _eventBins) = (null, 0);
        }

        if (deviation is not null || !isNewEvent)
        {
            (_sinceEvent ??= new BaselineBandModel()).Learn(local, value);
        }

        if (_latest.Count > 0 && (deviation is null || ++_eventBins <= OnsetBins))
        {
            _spike.Learn(_latest.Last().Spike);
            _surge.Learn(_latest.Min(ratios => ratios.Up));
            _drop.Learn(_latest.Min(ratios => ratios.Down));
        }

        if (deviation is null)
        {
            _band.Learn(local, value);
            _lastHour.Add(value);
        }

        return deviation;
    }

    /// <summary>Makes the values since the start of the event the new baseline.</summary>
    public void AcceptEventAsBaseline()
    {
        _band = _sinceEvent ?? _band;
        _sinceEvent = null;
        _lastHour.Clear();
        _latest.Clear();
    }

    private SeriesDeviation? Compare(double value, BaselineBand band, bool isNewEvent)
    {
        // Ratios are meaningless for a series that has been all zeros or that goes below zero.
        var offset = OffsetShare * band.Peak;
        if (offset <= 0 || band.Low < 0 || value < 0)
        {
            return null;
        }

        // Attacks and outages are abrupt. A holiday, or a day that begins early, leaves the band too, but it stays
        // near the hour before and below the busy hours.
        var before = _lastHour.Count > 0 ? RobustStats.MedianOf(_lastHour) : value;
        var low = Math.Min(band.Low, before);
        var high = Math.Max(band.High, GradualShare * Math.Min(before, band.Busy));
        var margin = isNewEvent && !band.HasDailyCycle ? NoDailyCycleFactor : 1;
        double Above(double added) => (value + added) / (high + added) / margin;

        var spike = Above(offset);
        var up = Above(Math.Max(OffsetShare * band.Busy, offset / 10));
        _latest.Add((spike, up, Down: (low + (offset / 3)) / (value + (offset / 3))));
        if (spike > _spike.Value)
        {
            return new SeriesDeviation(measure, value, high, Bins: 1);
        }

        var isSustained = _latest.Count == SustainedBins(width);
        if (isSustained && _latest.All(ratios => ratios.Up > _surge.Value))
        {
            return new SeriesDeviation(measure, value, high, _latest.Count);
        }

        return isSustained && _latest.All(ratios => ratios.Down > _drop.Value)
            ? new SeriesDeviation(measure, value, low, _latest.Count)
            : null;
    }
}
