using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>What is needed to decode the records of a set, besides their template.</summary>
/// <param name="Announced">Null for NetFlow v5, which has no options.</param>
/// <param name="FixedRate">A sampling rate that replaces all others.</param>
internal readonly record struct RecordContext(
    ExportStreamKey Stream,
    ExportClock Clock,
    SessionRates? Announced,
    AppliedRate? FixedRate,
    ReportedFlows Reported,
    StreamHabits Habits,
    EndpointResolver? Endpoints)
{
    public Address Exporter => Stream.Exporter;
}
