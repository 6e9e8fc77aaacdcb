namespace Anomaly.Ingest.Live;

/// <summary>One exporter, as the status shows it.</summary>
public sealed record ExporterStatus
{
    public required string Address { get; init; }

    /// <summary>The protocol of its latest datagram.</summary>
    public string Protocol { get; init; } = "";

    public bool Vouched { get; init; }

    public DateTime LastHeard { get; init; }

    public long Datagrams { get; init; }

    public long Records { get; init; }

    public double RecordsPerSecond { get; init; }

    /// <summary>The sampling rate of its latest record.</summary>
    public uint? Sampling { get; init; }

    /// <summary>Loss shown by its sequence numbers, if they count datagrams.</summary>
    public long LostDatagrams { get; init; }

    /// <summary>Loss shown by its sequence numbers, if they count records.</summary>
    public long LostRecords { get; init; }

    /// <summary>How far its clock is ahead of the collector's; null for sFlow, which sends no time.</summary>
    public double? SkewSeconds { get; init; }

    /// <summary>What is added to the times of its flows.</summary>
    public double ShiftSeconds { get; init; }

    /// <summary>The ids of the templates that pending data sets are waiting for.</summary>
    public IReadOnlyList<ushort> MissingTemplates { get; init; } = [];

    public double LongestRecordSeconds { get; init; }

    public long MisdatedRecords { get; init; }

    public long RecordsNotAtBorder { get; init; }

    /// <summary>Records that were left out because another record reports the same packets.</summary>
    public long DuplicateRecords { get; init; }

    /// <summary>From the routers file.</summary>
    public string? Name { get; init; }

    /// <summary>Those that it has named in options records, and those of the routers file.</summary>
    public IReadOnlyList<InterfaceStatus> Interfaces { get; init; } = [];

    /// <summary>What it has done lately that makes its rates wrong or doubtful.</summary>
    public IReadOnlyList<ExporterProblem> Problems { get; init; } = [];

    /// <summary>When its latest record arrived at any node, or else its first datagram.</summary>
    internal DateTime? WithoutRecordsSince { get; init; }

    /// <summary>The source address of its datagrams.</summary>
    internal Core.Address Sender { get; init; }
}
