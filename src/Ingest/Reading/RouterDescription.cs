namespace Anomaly.Ingest;

/// <summary>What the operator has configured about one exporter.</summary>
internal sealed record RouterDescription(string? Name, IReadOnlyList<InterfaceStatus> Interfaces);
