using Anomaly.Core;

namespace Anomaly.Detectors.Series;

/// <summary>Consecutive rows of a time series, for input without flows.</summary>
/// <param name="Levels">For each time, the value of each measure.</param>
public sealed record SeriesPoints(long[] Times, double[][] Levels)
{
    public static IEnumerable<SeriesPoints> Of(TimeSeries series, int rowsEach) => Enumerable
        .Range(0, series.Times.Length)
        .Chunk(rowsEach)
        .Select(rows => new SeriesPoints(
            Array.ConvertAll(rows, row => series.Times[row]),
            Array.ConvertAll(rows, row => series.Columns.Select(column => column.Values[row]).ToArray())));

    /// <summary>Each row is a bin, at its own time.</summary>
    public BinSketch[] ToBins(BinWidth interval) =>
    [
        .. Times.Zip(Levels, (time, levels) =>
            BinSketch.Empty with { Start = time, End = time + interval.Milliseconds, Levels = levels }),
    ];
}
