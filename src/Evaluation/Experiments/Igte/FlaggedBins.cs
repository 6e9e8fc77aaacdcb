using Anomaly.Detectors.Baselines.Barford;
using Anomaly.Detectors.Igte;

namespace Anomaly.Evaluation.Experiments.Igte;

/// <summary>The bins that each of the compared methods flags.</summary>
internal static class FlaggedBins
{
    private const int ScoreWindow = 12;
    private const int WarmUpBins = 12;

    /// <summary>The paper's Algorithm 1: one line through the whole trace, if both tests accept it.</summary>
    public static bool[] ByRegression(GroupRow[] rows)
    {
        var points = Array.ConvertAll(rows, row => row.Entropies);
        if (Regression.Of(points) is not { } line || !line.Passes(IgteOptions.Paper.Significance))
        {
            return new bool[rows.Length];
        }

        return Array.ConvertAll(points, point =>
            Math.Abs(line.StandardizedResidual(point.Flows, point.Traffic)) > IgteOptions.Paper.Threshold);
    }

    public static bool[] ByDeviationScore(GroupRow[] rows)
    {
        var scores = DeviationScore.Of(Array.ConvertAll(rows, row => row.Bytes.Sum()), ScoreWindow);
        return Array.ConvertAll(scores, score => score >= DeviationScore.Threshold);
    }

    public static bool[] ByOurDefaults(GroupRow[] rows)
    {
        var (line, residuals) = Operate(rows);
        return Array.ConvertAll(residuals, line.Deviates);
    }

    /// <summary>The bins in which the tests reject the detector's sliding line.</summary>
    public static bool[] WithoutFit(GroupRow[] rows) =>
        Array.ConvertAll(Operate(rows).Residuals, residual => residual?.Line is null);

    private static (SlidingLine Line, Residual?[] Residuals) Operate(GroupRow[] rows)
    {
        var points = Array.ConvertAll(rows, row => row.Entropies);
        var line = new SlidingLine(new IgteOptions());
        line.Train(points[..WarmUpBins]);
        return (line, Array.ConvertAll(points, point => line.Next(point, isComplete: true)));
    }
}
