namespace Anomaly.Simulation;

/// <summary>A confusion matrix, and the metrics that the papers derive from it. 0/0 is NaN.</summary>
public readonly record struct Confusion(
    long TruePositives, long FalsePositives, long FalseNegatives, long TrueNegatives)
{
    public long Flagged => TruePositives + FalsePositives;

    public long Total => Flagged + FalseNegatives + TrueNegatives;

    public double TruePositiveRate => (double)TruePositives / (TruePositives + FalseNegatives);

    public double FalsePositiveRate => (double)FalsePositives / (FalsePositives + TrueNegatives);

    /// <summary>DA, ADMIRE's name for precision.</summary>
    public double DetectionAccuracy => (double)TruePositives / Flagged;

    /// <summary>The harmonic mean of TPR and DA, in the form that gives 0 when nothing was flagged.</summary>
    public double FMeasure => 2.0 * TruePositives / ((2 * TruePositives) + FalsePositives + FalseNegatives);

    /// <summary>ED: the Euclidean distance from the perfect corner of the ROC plane.</summary>
    public double Distance => double.Hypot(FalsePositiveRate, 1 - TruePositiveRate);

    /// <summary>3DED: the Euclidean distance from (FPR, TPR, DA) = (0, 1, 1).</summary>
    public double Distance3D => double.Hypot(Distance, 1 - DetectionAccuracy);

    public double Accuracy => (double)(TruePositives + TrueNegatives) / Total;

    public static Confusion Of(bool isAnomalous, bool isFlagged) => (isAnomalous, isFlagged) switch
    {
        (true, true) => new(1, 0, 0, 0),
        (false, true) => new(0, 1, 0, 0),
        (true, false) => new(0, 0, 1, 0),
        (false, false) => new(0, 0, 0, 1),
    };

    public static Confusion Sum(IEnumerable<Confusion> parts) => parts.Aggregate(
        default(Confusion),
        (sum, part) => new Confusion(
            sum.TruePositives + part.TruePositives,
            sum.FalsePositives + part.FalsePositives,
            sum.FalseNegatives + part.FalseNegatives,
            sum.TrueNegatives + part.TrueNegatives));
}
