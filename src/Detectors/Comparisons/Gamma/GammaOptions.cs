using Anomaly.Core;

namespace Anomaly.Detectors.Baselines.Gamma;

public sealed record GammaOptions
{
    public int Hashes { get; init; } = 8;

    /// <summary>As many as ADMIRE has cells, since the paper compares the two at one size.</summary>
    public int Buckets { get; init; } = 16;

    /// <summary>Each window is evaluated independently.</summary>
    public BinWidth Window { get; init; } = BinWidth.OneMinute;

    public BinWidth FinestScale { get; init; } = new(125);

    /// <summary>The number of time scales. Each is twice as coarse as the one before.</summary>
    public int Scales { get; init; } = 6;

    /// <summary>α in ADMIRE's tables: the distance from the other buckets, in their standard deviations.</summary>
    public double Threshold { get; init; } = 1;
}
