namespace Anomaly.Ingest;

/// <summary>What a sender has reported of its ongoing flows, so that a later record adds only what is new.</summary>
internal sealed record ReportedFlows(
    RecentFlowTable<ReportedPeriod> Periods,
    RecentFlowTable<RunningTotals> Totals,
    RecentFlowTable<FirewallConnection> Connections);
