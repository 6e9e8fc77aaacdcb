using Anomaly.Core;

namespace Anomaly.Ingest.Live;

/// <summary>The collector's counters since it started.</summary>
/// <param name="Dropped">The decoded records that did not reach the detectors.</param>
/// <param name="Skipped">The datagrams, sets and samples that gave no record, by reason.</param>
/// <param name="Complaints">The latest case of each kind of bad input.</param>
public sealed record CollectorReport(
    long Datagrams,
    long Records,
    IReadOnlyDictionary<DropReason, long> Dropped,
    IReadOnlyDictionary<string, long> Skipped,
    IReadOnlyList<Complaint> Complaints,
    IReadOnlyList<ExporterStatus> Exporters,
    bool HasTooManyPartitions)
{
    public IReadOnlyList<PortStatus> Ports { get; init; } = [];
}

/// <summary>The latest case of one kind of bad input.</summary>
/// <param name="Sender">Null when the problem was found by the periodic check, and not in a datagram.</param>
public sealed record Complaint(string Kind, string Description, Address? Sender, DateTimeOffset Time);

/// <summary>The receive buffer size and the kernel drops of one UDP port.</summary>
/// <param name="KernelDrops">
/// Datagrams dropped because the receive buffer was full; null if the system does not report it.
/// </param>
public sealed record PortStatus(string Address, int ReceiveBufferBytes, long? KernelDrops);
