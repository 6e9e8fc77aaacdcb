using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Identifies an observation domain, within which template ids are unique.</summary>
internal readonly record struct ObservationDomainKey(Address Exporter, ExportProtocol Protocol, uint Id);
