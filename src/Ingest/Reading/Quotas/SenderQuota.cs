namespace Anomaly.Ingest;

/// <summary>How many entries of one kind are kept for one sender address, and for all senders together.</summary>
/// <param name="MinIdle">
/// In milliseconds. At its quota, a sender's new entry replaces only entries that were unused for this long.
/// </param>
internal readonly record struct SenderQuota(int PerSender, int Total, long MinIdle = SenderQuota.IdleTime)
{
    public const int MaxExporters = 4096;

    /// <summary>In milliseconds. Twice the longest usual interval between template refreshes.</summary>
    public const long IdleTime = TimeSpan.MillisecondsPerHour;

    /// <summary>In milliseconds. A sender that stays at its quota is searched for idle entries this often.</summary>
    public const long ScanInterval = 1000;

    /// <summary>Only sFlow lets one sender speak for several exporters, by its agent address.</summary>
    public static SenderQuota Exporters { get; } = new(1024, MaxExporters);

    public static SenderQuota Domains { get; } = new(1024, 16_384);

    /// <summary>A stream that gives way loses no flows, so a new one is never refused.</summary>
    public static SenderQuota Streams { get; } = new(4096, 16_384, MinIdle: 0);

    public static SenderQuota InterfaceNames { get; } = new(8192, 131_072);

    /// <summary>A sender with no more entries than this does not count as big.</summary>
    public int OrdinarySize => PerSender / 8;
}
