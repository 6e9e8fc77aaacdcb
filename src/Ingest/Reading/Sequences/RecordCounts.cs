namespace Anomaly.Ingest;

/// <summary>How many data records of each kind a datagram held.</summary>
internal readonly record struct RecordCounts(int Flows, int Options);
