using Anomaly.Core;

namespace Anomaly.Ingest.Live;

/// <summary>The exporters that have sent datagrams, and the senders that are allowed to.</summary>
internal sealed class ExporterTable
{
    /// <summary>An exporter that sends nothing for this long is removed.</summary>
    private const long IdleTimeout = TimeSpan.MillisecondsPerDay;

    private static readonly Address LoopbackV6 = new(0, 1);

    private readonly Dictionary<Address, ExporterState> _states = [];
    private NetworkSet? _allowed;

    public IEnumerable<ExporterState> All => _states.Values;

    public void AllowOnly(IReadOnlyList<Prefix> senders) =>
        _allowed = senders.Count > 0 ? new NetworkSet(senders) : null;

    public bool IsRejected(FlowTraits trust) => _allowed is not null && trust == FlowTraits.Unvouched;

    public FlowTraits TrustOf(Address sender)
    {
        var isLoopback = sender.IsV4 ? (uint)sender.Low >> 24 == 127 : sender == LoopbackV6;
        return isLoopback || _allowed?.Contains(sender) == true ? FlowTraits.None : FlowTraits.Unvouched;
    }

    /// <summary>Null when there are too many exporters.</summary>
    public ExporterState? GetOrAdd(Address exporter)
    {
        if (!_states.TryGetValue(exporter, out var state) && _states.Count < ExporterLossTracker.MaxExporters)
        {
            _states[exporter] = state = GetOrTransient(exporter);
        }

        return state;
    }

    public ExporterState GetOrTransient(Address exporter) =>
        _states.GetValueOrDefault(exporter) ?? new ExporterState(exporter);

    public void Tick(long now)
    {
        foreach (var state in _states.Values)
        {
            state.Tick(now);
            if (now - state.LastReceived > IdleTimeout)
            {
                _states.Remove(state.Address);
            }
        }
    }
}
