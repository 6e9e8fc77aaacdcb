using Anomaly.Detectors.Statistics;

namespace Anomaly.Detectors.Admire;

/// <summary>Step 4 of ADMIRE: the principal components that explain a sub-traffic's normal entropies.</summary>
internal sealed class NormalSubspace
{
    private readonly double[] _mean;
    private readonly SymmetricEigen _components;

    /// <param name="rows">One observation a row.</param>
    /// <param name="cumulativeProportion">The subspace is the first k − 1 components, where k reach this share.</param>
    public NormalSubspace(IReadOnlyList<double[]> rows, double cumulativeProportion)
    {
        var order = rows[0].Length;
        _mean = new double[order];
        foreach (var row in rows)
        {
            VectorMath.AddScaled(_mean, row, 1.0 / rows.Count);
        }

        var covariance = new double[order * order];
        Span<double> centred = stackalloc double[order];
        foreach (var row in rows)
        {
            Centre(row, centred);
            for (var line = 0; line < order; line++)
            {
                VectorMath.AddScaled(covariance.AsSpan(line * order, order), centred, centred[line] / rows.Count);
            }
        }

        _components = new SymmetricEigen(covariance, order);
        Dimensions = ComponentsBefore(cumulativeProportion, _components.Values);
    }

    public int Dimensions { get; }

    /// <summary>SPE = ‖(I − PPᵀ)y‖², the part of an observation that the normal components do not explain.</summary>
    public double SquaredPredictionError(ReadOnlySpan<double> row)
    {
        Span<double> residual = stackalloc double[row.Length];
        Centre(row, residual);
        for (var rank = 0; rank < Dimensions; rank++)
        {
            var component = _components.Vector(rank);
            VectorMath.AddScaled(residual, component, -VectorMath.Dot(residual, component));
        }

        return VectorMath.Dot(residual, residual);
    }

    private void Centre(ReadOnlySpan<double> row, Span<double> centred)
    {
        row.CopyTo(centred);
        VectorMath.AddScaled(centred, _mean, -1);
    }

    private static int ComponentsBefore(double proportion, double[] variances)
    {
        var missing = proportion * variances.Sum();
        var count = 0;
        while (count < variances.Length - 1 && variances[count] < missing)
        {
            missing -= variances[count++];
        }

        return count;
    }
}
