using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>
/// The context needed to decode the records of a set: exporter, clock, sampling rates and firewall state.
/// </summary>
/// <param name="FixedRate">A sampling rate that replaces all others.</param>
internal readonly record struct RecordContext(
    Address Exporter, ExportClock Clock, SamplingRates? Rates, uint? FixedRate, FirewallConnectionTable? Connections);
