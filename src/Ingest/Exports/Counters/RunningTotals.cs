namespace Anomaly.Ingest;

/// <summary>The latest record of a flow whose counters run from its start. The counts are not scaled.</summary>
internal readonly record struct RunningTotals(ReportedPeriod Period, BidirectionalCounts Counts);
