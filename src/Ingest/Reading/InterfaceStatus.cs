namespace Anomaly.Ingest;

/// <summary>An interface of an exporter. What is not known is null.</summary>
/// <param name="Index">Its SNMP index.</param>
public sealed record InterfaceStatus(uint Index)
{
    public string? Name { get; init; }

    public string? Description { get; init; }

    public long? CapacityBps { get; init; }
}
