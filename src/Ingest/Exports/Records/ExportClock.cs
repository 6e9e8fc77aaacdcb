namespace Anomaly.Ingest;

/// <summary>An exporter's clocks at the moment when it sent a datagram.</summary>
/// <param name="Now">Milliseconds since 1970.</param>
/// <param name="Uptime">Milliseconds since it started, modulo 2^32; null when the exporter did not send it.</param>
internal readonly record struct ExportClock(long Now, uint? Uptime)
{
    public ExportClock StartedAt(long bootTime) => this with { Uptime = (uint)(Now - bootTime) };

    /// <summary>
    /// Converts an uptime stamp to milliseconds since 1970. The signed difference handles the wrap after 49.7 days, and
    /// stamps slightly in the future.
    /// </summary>
    public long AtUptime(uint stamp) => Now - (int)(Uptime.GetValueOrDefault() - stamp);
}
