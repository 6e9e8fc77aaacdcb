using Anomaly.Detectors.Series;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Actors.Detection;

/// <summary>No more flows will come for the bins before <paramref name="FirstOpen"/>.</summary>
internal sealed record Watermark(long FirstOpen)
{
    public static Watermark EndOfInput { get; } = new(long.MaxValue);

    /// <summary>Whether the closing bins need reports for charts.</summary>
    public bool IsCharted { get; init; }

    /// <summary>The time to use for ending quiet incidents, even if no bin had any flows.</summary>
    public long? QuietUntil { get; init; }

    /// <summary>Whether every actor saves its model after this round.</summary>
    public bool SavesModels { get; init; }

    public bool EndsInput => FirstOpen == long.MaxValue;
}

/// <summary>The bins that a watermark has closed, oldest first.</summary>
internal sealed record DetectionRound(BinSummary[] Bins, Watermark Watermark)
{
    /// <summary>False in the service, where the nodes keep their bins until the evaluation is acknowledged.</summary>
    public bool OwnsRecords { get; init; }
}

/// <summary>Rows of a series, which need no summarizing.</summary>
internal sealed record SeriesRound(SeriesPoints Points);
