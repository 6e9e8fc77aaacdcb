using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Keeps the reported flows of each sender and the habits of each stream, within their quotas.</summary>
internal sealed class ReportedFlowStore
{
    public const int MinFirewallConnections = 100_000;
    public const int MinLongFlows = 400_000;

    private readonly RecentFlowPool<ReportedPeriod> _periods = new(MinLongFlows);
    private readonly RecentFlowPool<RunningTotals> _totals = new(MinLongFlows);
    private readonly RecentFlowPool<FirewallConnection> _connections = new(MinFirewallConnections);
    private readonly SenderQuotaTable<ExportStreamKey, StreamHabits> _habits = new(SenderQuota.Streams);
    private readonly SenderQuotaTable<Address, ReportedFlows> _senders;

    public ReportedFlowStore() => _senders = new(SenderQuota.Exporters, (_, flows) => Release(flows));

    /// <param name="now">Milliseconds since 1970.</param>
    public ReportedFlows Of(Address sender, long now)
    {
        if (_senders.TryUse(sender, now, out var flows))
        {
            return flows;
        }

        _senders.TryMakeRoom(sender, now);
        flows = new ReportedFlows(_periods.AddTable(), _totals.AddTable(), _connections.AddTable());
        return _senders.Add(sender, sender, flows, now);
    }

    /// <param name="now">Milliseconds since 1970.</param>
    public StreamHabits HabitsOf(in ExportStreamKey stream, long now)
    {
        if (_habits.TryUse(stream, now, out var habits))
        {
            return habits;
        }

        _habits.TryMakeRoom(stream.Exporter, now);
        habits = new StreamHabits(new KeptStartCorrector(), new TotalsBehaviour());
        return _habits.Add(stream.Exporter, stream, habits, now);
    }

    public void Clear()
    {
        foreach (var flows in _senders.Values)
        {
            Release(flows);
        }

        _senders.Clear();
        _habits.Clear();
    }

    private void Release(ReportedFlows flows)
    {
        _periods.RemoveTable(flows.Periods);
        _totals.RemoveTable(flows.Totals);
        _connections.RemoveTable(flows.Connections);
    }
}
