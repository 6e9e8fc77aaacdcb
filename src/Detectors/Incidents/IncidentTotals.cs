using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Incidents;

/// <summary>
/// Adds up an event's traffic. The fast path and the closed bins both count it, and each may miss a part, so the larger
/// count is used.
/// </summary>
internal sealed class IncidentTotals
{
    private EventTrafficTotals? _beforeRestart;
    private EventTrafficTotals? _closed;
    private EventTrafficTotals? _open;
    private EventTrafficTotals? _whole;
    private double _openPeakEvidence;

    public EventTrafficTotals Whole => _whole ?? throw new InvalidOperationException("an event has no traffic yet");

    public static IncidentTotals Resuming(EventTrafficTotals reported) =>
        new() { _beforeRestart = reported, _whole = reported };

    public void AddClosed(EventTrafficTotals totals)
    {
        // A saved warm-up is evaluated after a restart, but the fast path has already counted its traffic.
        if (!(totals.End <= _beforeRestart?.End))
        {
            _closed = _closed?.AddSequential(totals) ?? totals;
            Sum();
        }
    }

    /// <summary>
    /// The maximum of many noisy rates is too high. So the peak is replaced only by a rate with more samples, or by one
    /// that is higher by more than the noise.
    /// </summary>
    public void AddOpen(EventTrafficTotals totals, Tally evidence)
    {
        var seen = Math.Min(evidence.SeenPackets, 100 * evidence.SeenFlows);
        var noise = 3 / Math.Sqrt(Math.Max(1, Math.Min(seen, _openPeakEvidence)));
        var isHigher = totals.PeakPps > _open?.PeakPps * (1 + noise) || totals.PeakBps > _open?.PeakBps * (1 + noise);
        var isSurer = seen > _openPeakEvidence && !(totals.PeakPps < _open?.PeakPps * (1 - noise));
        var peak = _open is null || isHigher || isSurer ? totals : _open;
        _openPeakEvidence = ReferenceEquals(peak, totals) ? seen : _openPeakEvidence;
        _open = (_open?.AddSequential(totals) ?? totals) with { PeakPps = peak.PeakPps, PeakBps = peak.PeakBps };
        Sum();
    }

    private void Sum()
    {
        var since = _closed is not null && _open is not null ? _closed.MergeOverlapping(_open) : _closed ?? _open!;
        _whole = _beforeRestart?.AddSequential(since) ?? since;
    }
}
