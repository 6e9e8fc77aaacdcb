namespace Anomaly.Ingest;

/// <summary>The start and the end that a flow's latest record gave, in milliseconds since 1970.</summary>
internal readonly record struct ReportedPeriod(long Start, long End)
{
    /// <summary>
    /// In milliseconds. A time that is computed from an uptime varies by this much, because a NetFlow v9 header gives
    /// whole seconds.
    /// </summary>
    public const long Tolerance = 1500;

    /// <summary>Whether a record with this start continues the flow, instead of beginning a new one.</summary>
    public bool HasStart(long start)
    {
        var difference = Math.Abs(start - Start);
        return End != 0 && difference <= Math.Min(Tolerance, (End - Start) / 4);
    }
}
