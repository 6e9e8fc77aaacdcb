using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Identifies a stream: the datagrams that share one series of sequence numbers.</summary>
/// <param name="Domain">The observation domain, the engine of NetFlow v5 or the sub-agent of sFlow.</param>
internal readonly record struct ExportStreamKey(Address Exporter, ushort Port, ExportProtocol Protocol, uint Domain);
