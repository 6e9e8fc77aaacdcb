using Anomaly.Detectors.Statistics;

namespace Anomaly.Detectors.Senatus;

/// <summary>
/// Robust PCA: splits a matrix X into a low-rank part L and a sparse part S. Matrices are stored row by row.
/// </summary>
/// <remarks>
/// Minimizes ‖L‖* + λ‖S‖₁ subject to X = L + S, by the inexact augmented Lagrange multiplier method. Each iteration
/// shrinks the entries of S and the singular values of L towards zero, then updates the multiplier and raises the
/// penalty. L holds the normal pattern, and S the outliers.
/// </remarks>
internal sealed class PrincipalComponentPursuit
{
    private const int MaxIterations = 200;
    private const double FirstPenalty = 1.25;
    private const double PenaltyGrowth = 1.5;

    private readonly double[] _matrix;
    private readonly int _rows;
    private readonly int _columns;

    /// <param name="tolerance">Stops when ‖X − L − S‖ is this share of ‖X‖, in the Frobenius norm.</param>
    public PrincipalComponentPursuit(double[] matrix, int rows, double lambda, double tolerance)
    {
        _matrix = matrix;
        _rows = rows;
        _columns = matrix.Length / rows;
        LowRank = new double[matrix.Length];
        Sparse = new double[matrix.Length];
        var squaredNorm = VectorMath.Dot(matrix, matrix);
        if (squaredNorm > 0)
        {
            Solve(lambda, tolerance * tolerance * squaredNorm);
        }
    }

    public double[] LowRank { get; }

    public double[] Sparse { get; }

    private void Solve(double lambda, double squaredTolerance)
    {
        var spectralNorm = Math.Sqrt(GramOf(_matrix).Values[0]);
        var dualNorm = Math.Max(spectralNorm, _matrix.Max(Math.Abs) / lambda);
        var multiplier = Array.ConvertAll(_matrix, entry => entry / dualNorm);
        var penalty = FirstPenalty / spectralNorm;
        var scratch = new double[_matrix.Length];

        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            for (var index = 0; index < scratch.Length; index++)
            {
                var shifted = _matrix[index] + (multiplier[index] / penalty);
                Sparse[index] = Shrink(shifted - LowRank[index], lambda / penalty);
                scratch[index] = shifted - Sparse[index];
            }

            ShrinkSingularValues(scratch, 1 / penalty);

            for (var index = 0; index < scratch.Length; index++)
            {
                scratch[index] = _matrix[index] - LowRank[index] - Sparse[index];
            }

            if (VectorMath.Dot(scratch, scratch) <= squaredTolerance)
            {
                return;
            }

            VectorMath.AddScaled(multiplier, scratch, penalty);
            penalty *= PenaltyGrowth;
        }
    }

    private static double Shrink(double value, double by) => Math.CopySign(Math.Max(0, Math.Abs(value) - by), value);

    /// <summary>
    /// L = Σ (1 − τ/σ) u uᵀA over the singular values σ above τ. The u and σ² come from AAᵀ, whose
    /// eigendecomposition is many times faster than an SVD of A.
    /// </summary>
    private void ShrinkSingularValues(double[] matrix, double by)
    {
        var gram = GramOf(matrix);
        var projection = new double[_columns];
        Array.Clear(LowRank);
        for (var rank = 0; rank < _rows && gram.Values[rank] > by * by; rank++)
        {
            var left = gram.Vector(rank);
            Array.Clear(projection);
            for (var row = 0; row < _rows; row++)
            {
                VectorMath.AddScaled(projection, Row(matrix, row), left[row]);
            }

            var kept = 1 - (by / Math.Sqrt(gram.Values[rank]));
            for (var row = 0; row < _rows; row++)
            {
                VectorMath.AddScaled(Row(LowRank, row), projection, kept * left[row]);
            }
        }
    }

    private SymmetricEigen GramOf(double[] matrix)
    {
        var gram = new double[_rows * _rows];
        for (var row = 0; row < _rows; row++)
        {
            for (var other = 0; other <= row; other++)
            {
                var product = VectorMath.Dot(Row(matrix, row), Row(matrix, other));
                gram[(row * _rows) + other] = product;
                gram[(other * _rows) + row] = product;
            }
        }

        return new SymmetricEigen(gram, _rows);
    }

    private Span<double> Row(double[] matrix, int row) => matrix.AsSpan(row * _columns, _columns);
}
