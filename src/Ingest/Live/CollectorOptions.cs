using Anomaly.Core;

namespace Anomaly.Ingest.Live;

/// <summary>Which clock gives the times of flows.</summary>
public enum ClockSource
{
    /// <summary>
    /// The collector's clock: flow times are corrected for the exporter's clock skew, and no flow ends in the future.
    /// </summary>
    Wall,

    /// <summary>The times in the records, unchanged. A replay of recorded exports needs this.</summary>
    Exporter,
}

/// <summary>The settings of a <see cref="LiveCollector"/>.</summary>
public sealed record CollectorOptions
{
    public ReadOptions Reading { get; init; } = new();

    public ClockSource Clock { get; init; }

    public PartitionBy PartitionBy { get; init; }

    public int MaxPartitions { get; init; } = Partitioner.DefaultLimit;

    public CollectorRules Rules { get; init; } = new();
}

/// <summary>The options that can change while the collector runs.</summary>
public sealed record CollectorRules
{
    /// <summary>
    /// The allowed senders, in addition to loopback. If the list is empty, all senders are accepted but only loopback
    /// is trusted.
    /// </summary>
    public IReadOnlyList<Prefix> Exporters { get; init; } = [];

    /// <summary>Each exporter's interfaces to other networks. If there are none, every flow is counted.</summary>
    public ILookup<Address, uint> BorderInterfaces { get; init; } = Array.Empty<uint>().ToLookup(_ => default(Address));

    public IReadOnlyDictionary<string, IReadOnlyList<Prefix>> Groups { get; init; } =
        new Dictionary<string, IReadOnlyList<Prefix>>();

    /// <summary>The operator's own prefixes, which tell transit from own traffic. May be empty.</summary>
    internal IReadOnlyList<Prefix> Networks { get; init; } = [];

    internal IReadOnlyDictionary<Address, RouterDescription> Routers { get; init; } =
        new Dictionary<Address, RouterDescription>();
}
