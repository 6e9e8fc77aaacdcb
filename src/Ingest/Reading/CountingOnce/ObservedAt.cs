namespace Anomaly.Ingest;

/// <summary>Whether an exporter observed a flow as it entered or as it left.</summary>
internal enum ObservedAt : byte
{
    /// <summary>The record does not say. Exporters that do not say nearly always observe at ingress.</summary>
    Unknown,
    Ingress,
    Egress,
}
