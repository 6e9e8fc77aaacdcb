using Anomaly.Core;

namespace Anomaly.Evaluation.Experiments.Series;

/// <summary>A series with floods added to it.</summary>
/// <param name="Events">The rows of each flood.</param>
internal sealed record FloodedSeries(double[] Values, IReadOnlyList<Range> Events)
{
    private const double SmallestShare = 0.5;
    private const double LargestShare = 2;

    /// <summary>
    /// Adds one flood of 0.5 to 2 times the series' mean to each block of rows. The seed sets its position.
    /// </summary>
    public static FloodedSeries AddedTo(double[] values, int firstRow, int rowsApart, int rowsLong, ulong seed)
    {
        var mean = values.Average();
        var surged = values.ToArray();
        var events = new List<Range>();
        for (var stretch = firstRow; stretch + rowsApart <= values.Length; stretch += rowsApart)
        {
            var draw = StableHash.Combine(seed, (ulong)stretch);
            var start = stretch + (int)(draw % (ulong)Math.Max(1, rowsApart / 2));
            var share = SmallestShare + ((LargestShare - SmallestShare) * (draw >> 32) / uint.MaxValue);
            events.Add(start..Math.Min(values.Length, start + rowsLong));
            foreach (ref var value in surged.AsSpan(events[^1]))
            {
                value += share * mean;
            }
        }

        return new FloodedSeries(surged, events);
    }

    public bool[] IsFlooded()
    {
        var flooded = new bool[Values.Length];
        foreach (var rows in Events)
        {
            flooded.AsSpan(rows).Fill(true);
        }

        return flooded;
    }
}
