using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>
/// Corrects the start of delta records from an exporter that does not reset it at the active timeout, such as Junos.
/// Their counts cover only the time since the flow's previous record.
/// </summary>
/// <remarks>
/// Each record that follows another of the same flow is a vote: it either repeats the start, or begins where the other
/// ended. Starts are corrected only while repeats lead, because on other exporters a repeated start means two flows
/// that differ in a field we do not read. A long flow that is seen for the first time is shortened to the exporter's
/// active timeout, which is learned from the repeats.
/// </remarks>
internal sealed class KeptStartCorrector
{
    /// <summary>In milliseconds. No active timeout is shorter.</summary>
    public const long MinDuration = 1000;

    private const int MaxLead = 64;

    /// <summary>One flow in this many is still followed for an exporter that is known to reset its starts.</summary>
    private const int SpotCheckInterval = 64;

    private const long TimeoutLifetime = 10 * TimeSpan.MillisecondsPerMinute;

    private int _leadOfRepeats;
    private long _activeTimeout;
    private long _timeoutLearnedAt;

    public bool Follows(in Flow flow) => flow.End - flow.Start >= MinDuration
        && (_leadOfRepeats > -MaxLead / 2 || (flow.SourcePort ^ flow.DestinationPort) % SpotCheckInterval == 0);

    /// <summary>The time from which the record's counts run.</summary>
    /// <param name="entry">The period of the flow's previous record, which is updated.</param>
    public long StartOf(in Flow flow, ref ReportedPeriod entry)
    {
        var previous = entry;
        if (!previous.HasStart(flow.Start))
        {
            entry = new ReportedPeriod(flow.Start, flow.End);
            Vote(Math.Abs(flow.Start - previous.End) <= ReportedPeriod.Tolerance ? -1 : 0);
            return StartWithinTimeout(flow);
        }

        // The record has arrived after a later one.
        if (flow.End <= previous.End)
        {
            return StartWithinTimeout(flow);
        }

        entry = new ReportedPeriod(flow.Start, flow.End);
        var interval = Math.Max(MinDuration, flow.End - previous.End);
        Vote(interval > MinDuration ? 1 : 0);
        if (_leadOfRepeats <= 0)
        {
            return flow.Start;
        }

        LearnTimeout(interval, flow.End);
        return flow.End - interval;
    }

    private void Vote(int forRepeats) => _leadOfRepeats = Math.Clamp(_leadOfRepeats + forRepeats, -MaxLead, MaxLead);

    // The longest interval is kept, because a timeout that is too short would inflate rates.
    private void LearnTimeout(long interval, long now)
    {
        if (interval >= _activeTimeout || now - _timeoutLearnedAt > TimeoutLifetime)
        {
            _activeTimeout = Math.Max(interval, _activeTimeout / 2);
            _timeoutLearnedAt = now;
        }
    }

    private long StartWithinTimeout(in Flow flow) =>
        _leadOfRepeats > 0 && flow.End - flow.Start > 2 * _activeTimeout ? flow.End - _activeTimeout : flow.Start;
}
