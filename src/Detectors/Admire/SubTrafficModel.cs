using Anomaly.Detectors.Statistics;

namespace Anomaly.Detectors.Admire;

/// <summary>The normal subspace and the SPE threshold of one sub-traffic, for one of the five variants.</summary>
internal sealed class SubTrafficModel
{
    /// <summary>
    /// Past bins more than this many MADs beyond the median distance are treated as attacks and left out of the fit.
    /// </summary>
    private const double OutlierMads = 6;

    /// <summary>Keeps rounding error from counting as a deviation in a series that never moves.</summary>
    private const double MinThreshold = 1e-9;

    private readonly int _offset;
    private readonly int _width;
    private readonly NormalSubspace _subspace;
    private readonly double _threshold;

    /// <param name="columns">The model's dimensions among each bin's values.</param>
    public SubTrafficModel(IReadOnlyList<float[]> past, Range columns, AdmireOptions options)
    {
        (_offset, _width) = columns.GetOffsetAndLength(past[0].Length);
        double[][] rows = [.. past.Select(RowOf)];
        if (options.DropsOutliers)
        {
            rows = WithoutOutliers(rows);
        }

        _subspace = new NormalSubspace(rows, options.CumulativeProportion);
        var errors = RobustStats.Of([.. rows.Select(row => _subspace.SquaredPredictionError(row))]);
        _threshold = Math.Max(MinThreshold, errors.Median + (options.Theta * errors.Mad));
    }

    /// <summary>The bin's SPE as a multiple of the threshold.</summary>
    public double ResidualOf(float[] bin) => _subspace.SquaredPredictionError(RowOf(bin)) / _threshold;

    private double[] RowOf(float[] bin)
    {
        var row = new double[_width];
        for (var dimension = 0; dimension < row.Length; dimension++)
        {
            row[dimension] = bin[_offset + dimension];
        }

        return row;
    }

    private static double[][] WithoutOutliers(double[][] rows)
    {
        var distances = new double[rows.Length];
        for (var dimension = 0; dimension < rows[0].Length; dimension++)
        {
            var median = RobustStats.MedianOf(rows.Select(row => row[dimension]));
            for (var index = 0; index < rows.Length; index++)
            {
                distances[index] += Math.Abs(rows[index][dimension] - median);
            }
        }

        var typical = RobustStats.Of(distances);
        return [.. rows.Where((_, index) => distances[index] <= typical.Median + (OutlierMads * typical.Mad))];
    }
}
