namespace Anomaly.Ingest;

/// <summary>What a column of a table, or a key of a JSON object, holds.</summary>
internal enum ColumnRole
{
    Start,
    StartDate,
    End,
    EndDate,
    Seconds,
    Milliseconds,
    Microseconds,
    Source,
    Destination,
    SourcePort,
    DestinationPort,
    Protocol,
    Packets,
    Bytes,
    TcpFlags,
    SourceAs,
    DestinationAs,
    Sampling,
    Exporter,
    InputInterface,
    OutputInterface,
    Dropped,
    ForwardingStatus,
    IcmpType,
    IcmpCode,

    // Only JSON formats have these.
    IcmpTypeAndCode,
    Received,
    FirewallEvent,
    ReplyPackets,
    ReplyBytes,
    ReplyTcpFlags,
}
