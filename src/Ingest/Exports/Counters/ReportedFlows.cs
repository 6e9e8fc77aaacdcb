namespace Anomaly.Ingest;

/// <summary>What exporters have reported of their ongoing flows, so that a later record adds only what is new.</summary>
internal sealed class ReportedFlows
{
    public const int MinFirewallConnections = 100_000;
    public const int MinLongFlows = 400_000;

    private readonly Dictionary<ExportStreamKey, (KeptStartCorrector, TotalsBehaviour)> _habits = [];
    private readonly RecentFlowTable<ReportedPeriod> _periods = new(MinLongFlows);

    public RecentFlowTable<FirewallConnection> Connections { get; } = new(MinFirewallConnections);

    public RecentFlowTable<RunningTotals> Totals { get; } = new(MinLongFlows);

    /// <summary>What has been learned about the counters and times of one stream.</summary>
    public (KeptStartCorrector KeptStarts, TotalsBehaviour Totals) HabitsOf(in ExportStreamKey stream)
    {
        if (_habits.TryGetValue(stream, out var habits))
        {
            return habits;
        }

        if (_habits.Count == ExporterLossTracker.MaxStreams)
        {
            _habits.Clear();
        }

        return _habits[stream] = (new KeptStartCorrector(_periods), new TotalsBehaviour());
    }

    public void Clear()
    {
        _habits.Clear();
        _periods.Clear();
        Connections.Clear();
        Totals.Clear();
    }
}
