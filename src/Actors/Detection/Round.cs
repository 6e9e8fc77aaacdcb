using Anomaly.Detectors.Series;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Actors.Detection;

/// <summary>No more flows will come for the bins before <paramref name="FirstOpen"/>.</summary>
internal sealed record Watermark(long FirstOpen)
{
    public static Watermark EndOfInput { get; } = new(long.MaxValue);

    /// <summary>Whether someone draws charts of the closing bins.</summary>
    public bool IsCharted { get; init; }

    /// <summary>Incidents end by this time, even if no bin has had any flows.</summary>
    public long? QuietUntil { get; init; }

    /// <summary>Whether every actor saves its model after this round.</summary>
    public bool Saves { get; init; }

    public bool EndsInput => FirstOpen == long.MaxValue;
}

/// <summary>The bins that a watermark has closed, oldest first.</summary>
internal sealed record Round(BinSummary[] Bins, Watermark Watermark);

/// <summary>Rows of a series, which need no summarizing.</summary>
internal sealed record SeriesRound(SeriesPoints Points);
