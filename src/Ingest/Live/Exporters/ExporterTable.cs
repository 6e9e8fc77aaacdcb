using Anomaly.Core;

namespace Anomaly.Ingest.Live;

/// <summary>The exporters that have sent datagrams, and the senders that are allowed to.</summary>
internal sealed class ExporterTable
{
    /// <summary>An exporter that sends nothing for this long is removed.</summary>
    public const long IdleTimeout = TimeSpan.MillisecondsPerDay;

    /// <summary>An exporter without records for this long is silent: three times the usual active timeout.</summary>
    public const long MaxSilence = 3 * TimeSpan.MillisecondsPerMinute;

    private static readonly Address LoopbackV6 = new(0, 1);

    private readonly SenderQuotaTable<Address, ExporterState> _states = new(SenderQuota.Exporters);
    private NetworkSet? _allowed;

    public IEnumerable<ExporterState> All => _states.Values;

    /// <summary>The latest tick at which some exporter was found to have sent its first record.</summary>
    public long LastFirstRecord { get; private set; }

    public void AllowOnly(IReadOnlyList<Prefix> senders) =>
        _allowed = senders.Count > 0 ? new NetworkSet(senders) : null;

    public bool IsRejected(FlowTraits trust) => _allowed is not null && trust == FlowTraits.Unvouched;

    public FlowTraits TrustOf(Address sender)
    {
        var isLoopback = sender.IsV4 ? (uint)sender.Low >> 24 == 127 : sender == LoopbackV6;
        return isLoopback || _allowed?.Contains(sender) == true ? FlowTraits.None : FlowTraits.Unvouched;
    }

    /// <summary>Null when the sender has too many exporters.</summary>
    public ExporterState? GetOrAdd(Address exporter, Address sender, long now)
    {
        if (_states.TryUse(exporter, now, out var state))
        {
            return state;
        }

        return _states.TryMakeRoom(sender, now) ? _states.Add(sender, exporter, new(exporter), now) : null;
    }

    public ExporterState GetOrTransient(Address exporter) => _states.Find(exporter) ?? new ExporterState(exporter);

    public void Tick(long now)
    {
        foreach (var state in _states.Values)
        {
            var hadRecords = state.HadRecordsAtTick;
            state.Tick(now);
            LastFirstRecord = state.HadRecordsAtTick == hadRecords ? LastFirstRecord : now;
            if (now - state.LastReceived > IdleTimeout)
            {
                _states.Remove(state.Address);
            }
        }
    }
}
