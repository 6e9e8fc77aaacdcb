namespace Anomaly.Ingest;

/// <summary>What a flow sample contains.</summary>
internal enum SflowSampleKind
{
    /// <summary>Such as ARP, which every switch samples now and then.</summary>
    OtherPacket,
    IpPacket,
    UnknownLink,
    Malformed,
}
