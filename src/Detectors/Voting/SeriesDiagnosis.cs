using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Diagnosis.Deviations;
using Anomaly.Detectors.Incidents;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Statistics;

namespace Anomaly.Detectors.Voting;

/// <summary>
/// The diagnosis for time series, which have no flows: a vote is accepted if a value is far outside its baseline band.
/// </summary>
internal sealed class SeriesDiagnosis(DetectionSettings settings) : IDiagnosis
{
    private const long Never = long.MinValue / 2;
    private const long NewNormalAfter = 2 * TimeSpan.MillisecondsPerDay;

    private readonly SeriesDeviationDetector[] _detectors =
    [
        .. settings.Measures.Select(name =>
            new SeriesDeviationDetector(name, settings.Bin, settings.TimeZone, settings.Sensitivity)),
    ];

    /// <summary>A method votes when a change begins, and it takes some bins to see that the change lasts.</summary>
    private readonly SlidingWindow<IReadOnlyList<Vote>> _recentVotes =
        new(2 * SeriesDeviationDetector.SustainedBins(settings.Bin));

    private long? _firstStart;
    private long _eventStart;
    private long _eventEnd = Never;

    public TimeSpan LongestPause { get; } =
        TimeSpan.FromMilliseconds(Math.Max(2 * TimeSpan.MillisecondsPerHour, 3 * settings.Bin.Milliseconds));

    public void Train(IReadOnlyList<BinSketch> warmUp)
    {
        foreach (var bin in warmUp)
        {
            foreach (var (detector, value) in Measured(bin))
            {
                detector.Train(bin.Start, value);
            }
        }
    }

    public IReadOnlyList<Finding> Diagnose(BinSketch bin, SuspectIndex suspects, IncidentTracker incidents)
    {
        _recentVotes.Add(suspects.OnLink);
        _firstStart ??= bin.Start;
        var isNewEvent = bin.Start - _eventEnd > LongestPause.TotalMilliseconds;
        var deviations = Measured(bin)
            .Select(each => each.Detector.Evaluate(bin.Start, each.Value, isNewEvent))
            .OfType<SeriesDeviation>()
            .ToArray();
        if (deviations.Length > 0)
        {
            ExtendEvent(bin.Start, isNewEvent);
        }

        return [.. deviations.GroupBy(deviation => deviation.IsSurge).Select(alike => Describe(alike, bin))];
    }

    /// <summary>
    /// An event becomes the baseline after two days, or once it is longer than the history before it.
    /// </summary>
    private void ExtendEvent(long time, bool isNew)
    {
        (_eventStart, _eventEnd) = (isNew ? time : _eventStart, time);
        var history = Math.Max(_eventStart - (_firstStart ?? time), LongestPause.TotalMilliseconds);
        if (time - _eventStart > Math.Min(NewNormalAfter, history))
        {
            Array.ForEach(_detectors, detector => detector.AcceptEventAsBaseline());
            _eventEnd = Never;
        }
    }

    private IEnumerable<(SeriesDeviationDetector Detector, double Value)> Measured(BinSketch bin) =>
        _detectors.Zip(bin.Levels).Where(each => double.IsFinite(each.Second));

    private Finding Describe(IEnumerable<SeriesDeviation> deviations, BinSketch bin)
    {
        var largest = deviations.MaxBy(deviation => deviation.Size)!;
        var what = new EventDescription(largest.IsSurge ? IncidentKind.Other : IncidentKind.Outage);
        return new Finding(what, bin.TotalsOfLink(), FlowSet.Empty)
        {
            Votes = [.. _recentVotes.SelectMany(votes => votes)],
            Deviation = largest,
            Earlier = (bin.Start - ((largest.Bins - 1) * settings.Bin.Milliseconds), default),
        };
    }
}
