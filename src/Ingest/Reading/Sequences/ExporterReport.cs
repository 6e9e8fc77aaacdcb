using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>The datagrams received from one exporter, and the loss that its sequence numbers show.</summary>
/// <param name="SequenceGaps">How often its sequence numbers jumped ahead.</param>
/// <param name="LostDatagrams">The sum of those jumps, for protocols that number datagrams.</param>
/// <param name="LostRecords">The sum of those jumps, for protocols that number records.</param>
public sealed record ExporterReport(
    Address Address,
    long Datagrams,
    long SequenceGaps,
    long LostDatagrams,
    long LostRecords);
