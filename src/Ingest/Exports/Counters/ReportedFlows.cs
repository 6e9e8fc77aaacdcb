namespace Anomaly.Ingest;

/// <summary>What exporters have reported of their ongoing flows, so that a later record adds only what is new.</summary>
internal sealed class ReportedFlows
{
    public const int MinFirewallConnections = 100_000;
    public const int MinLongFlows = 400_000;

    private readonly Dictionary<ExportStreamKey, KeptStartCorrector> _correctors = [];
    private readonly RecentFlowTable<ReportedPeriod> _periods = new(MinLongFlows);

    public RecentFlowTable<FirewallConnection> Connections { get; } = new(MinFirewallConnections);

    public RecentFlowTable<RunningTotals> Totals { get; } = new(MinLongFlows);

    public KeptStartCorrector KeptStartsOf(in ExportStreamKey stream)
    {
        if (_correctors.TryGetValue(stream, out var corrector))
        {
            return corrector;
        }

        if (_correctors.Count == ExporterLossTracker.MaxStreams)
        {
            _correctors.Clear();
        }

        return _correctors[stream] = new KeptStartCorrector(_periods);
    }

    public void Clear()
    {
        _correctors.Clear();
        _periods.Clear();
        Connections.Clear();
        Totals.Clear();
    }
}
