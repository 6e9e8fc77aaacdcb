using System.Runtime.InteropServices;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Collects the rows of a time series in any order, and builds the sorted series.</summary>
/// <param name="source">The first file, whose columns the others must have.</param>
internal sealed class TimeSeriesBuilder(string source, string[] names)
{
    /// <summary>Includes the time cells: 7 years of one value per minute are 7.4 million cells.</summary>
    public const int MaxCells = 10_000_000;

    private readonly List<long> _times = [];
    private readonly List<double> _values = [];

    public string Source => source;

    public int Count => _times.Count;

    /// <exception cref="InputException">The file has other columns.</exception>
    public TableColumn[] MatchColumns(IReadOnlyList<TableColumn> columns, string file)
    {
        var comparer = StringComparer.OrdinalIgnoreCase;
        var theirs = columns.Select(column => column.Name).ToList();
        if (!theirs.Order(comparer).SequenceEqual(names.Order(comparer), comparer))
        {
            throw new InputException($"{file}: the series has the columns {ColumnNames.List(theirs)}, "
                + $"but {source} has {ColumnNames.List(names)}; read them in separate runs");
        }

        var byName = columns.GroupBy(column => column.Name, comparer)
            .ToDictionary(group => group.Key, group => new Queue<TableColumn>(group), comparer);
        return Array.ConvertAll(names, name => byName[name].Dequeue());
    }

    public void Add(long time, ReadOnlySpan<double> values)
    {
        if (_times.Count + _values.Count + 1 + values.Length > MaxCells)
        {
            throw new InputException(
                $"{source}: the series has over {MaxCells} cells; give a shorter time or fewer columns");
        }

        _times.Add(time);
        _values.AddRange(values);
    }

    /// <summary>Sorts the rows. Those with the same time become their mean, so overlapping files do no harm.</summary>
    public TimeSeries ToSeries(InputProblemLog problems)
    {
        var sorted = _times.ToArray();
        var order = Enumerable.Range(0, Count).ToArray();
        Array.Sort(sorted, order);
        var times = sorted.Where((time, index) => index == 0 || time != sorted[index - 1]).ToArray();
        if (times.Length < Count)
        {
            problems.Warn(
                FileProblem.RepeatedTimes,
                $"{source}: rows that repeat a time ({Count - times.Length}) were merged into the mean at that time");
        }

        var columns = names
            .Select((name, at) => new SeriesColumn(PrintableText.Line(name), Means(at, sorted, order, times.Length)))
            .Where(column => !Array.TrueForAll(column.Values, double.IsNaN));
        return new TimeSeries(times, IntervalOf(times), [.. columns]);
    }

    // The median interval, which is robust to gaps and jitter.
    private static long IntervalOf(long[] times)
    {
        var steps = times.Skip(1).Zip(times, (later, earlier) => later - earlier).ToArray();
        Array.Sort(steps);
        return steps.Length == 0 ? TimeSpan.MillisecondsPerMinute : steps[(steps.Length - 1) / 2];
    }

    private double[] Means(int column, long[] sorted, int[] order, int length)
    {
        var values = CollectionsMarshal.AsSpan(_values);
        var means = new double[length];
        var row = 0;
        for (var index = 0; index < length; index++)
        {
            var (time, sum, known) = (sorted[row], 0.0, 0);
            for (; row < sorted.Length && sorted[row] == time; row++)
            {
                var value = values[(order[row] * names.Length) + column];
                (sum, known) = double.IsNaN(value) ? (sum, known) : (sum + value, known + 1);
            }

            means[index] = known == 0 ? double.NaN : sum / known;
        }

        return means;
    }
}
