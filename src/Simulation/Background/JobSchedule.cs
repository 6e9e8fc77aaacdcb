namespace Anomaly.Simulation;

/// <summary>A job that runs for <paramref name="Length"/> in every interval.</summary>
internal readonly record struct JobSchedule(long Interval, long Offset, long Length)
{
    /// <summary>Zero between runs. During a run, the value that makes the average 1.</summary>
    public double ActivityAt(long time) =>
        (time + Interval - Offset) % Interval < Length ? (double)Interval / Length : 0;
}
