using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis;

/// <summary>When an event was active and how much it carried. Counts are null when the input has none.</summary>
internal sealed record EventTrafficTotals(
    long Start, long End, double Flows, double? Packets, double? Bytes, double? PeakPps, double? PeakBps)
{
    private const double ShortestSeconds = 1;

    public double Seconds() => Math.Max(ShortestSeconds, (End - Start) / 1000.0);

    /// <summary>The totals of the part of the flows that falls in the evaluated interval.</summary>
    public static EventTrafficTotals Of(FlowSet flows, RuleContext context)
    {
        var withPackets = flows.Where((in flow) => flow.Flow.Has(FlowTraits.HasPackets));
        var withBytes = flows.Where((in flow) => flow.Flow.Has(FlowTraits.HasBytes));
        var totals = Of(
            Math.Max(context.From, flows.Select((in flow) => flow.Flow.Start).Min()),
            Math.Min(context.To, flows.Select((in flow) => flow.Flow.End).Max()),
            flows.Where((in flow) => flow.Opens).Tally.Flows,
            withPackets.Count > 0 ? withPackets.Tally.Packets : null,
            withBytes.Count > 0 ? withBytes.Tally.Bytes : null);
        return context.IsWindow
            ? totals with { PeakPps = totals.Packets / context.Seconds, PeakBps = 8 * totals.Bytes / context.Seconds }
            : totals;
    }

    /// <summary>
    /// Rates are over the time that the flows lasted, so a ten-second burst is not averaged over a minute.
    /// </summary>
    public static EventTrafficTotals Of(long start, long end, double flows, double? packets, double? bytes)
    {
        var seconds = Math.Max(ShortestSeconds, (end - start) / 1000.0);
        return new EventTrafficTotals(start, end, flows, packets, bytes, packets / seconds, 8 * bytes / seconds);
    }

    public static EventTrafficTotals Of(Incident incident) => new(
        incident.Start.ToUnixTimeMilliseconds(),
        incident.End.ToUnixTimeMilliseconds(),
        incident.Flows,
        incident.Packets,
        incident.Bytes,
        incident.PeakPps,
        incident.PeakBps);

    /// <summary>Merges two measurements of the same traffic, keeping the larger counts.</summary>
    public EventTrafficTotals MergeOverlapping(EventTrafficTotals other) => AddSequential(other) with
    {
        Flows = Math.Max(Flows, other.Flows),
        Packets = Combine(Packets, other.Packets, Math.Max),
        Bytes = Combine(Bytes, other.Bytes, Math.Max),
    };

    /// <summary>Adds what the event sent before it was found.</summary>
    public EventTrafficTotals AddEarlier(long start, Volume earlier) => this with
    {
        Start = start,
        Flows = Flows + earlier.Flows,
        Packets = Packets + earlier.Packets,
        Bytes = Bytes + earlier.Bytes,
    };

    /// <summary>Adds the traffic of another time.</summary>
    public EventTrafficTotals AddSequential(EventTrafficTotals other) => new(
        Math.Min(Start, other.Start),
        Math.Max(End, other.End),
        Flows + other.Flows,
        Combine(Packets, other.Packets, Sum),
        Combine(Bytes, other.Bytes, Sum),
        Combine(PeakPps, other.PeakPps, Math.Max),
        Combine(PeakBps, other.PeakBps, Math.Max));

    /// <summary>Adds other traffic of the same time.</summary>
    public EventTrafficTotals AddConcurrent(EventTrafficTotals other) => AddSequential(other) with
    {
        PeakPps = Combine(PeakPps, other.PeakPps, Sum),
        PeakBps = Combine(PeakBps, other.PeakBps, Sum),
    };

    private static double Sum(double left, double right) => left + right;

    private static double? Combine(double? left, double? right, Func<double, double, double> combine) =>
        left is null || right is null ? left ?? right : combine(left.Value, right.Value);
}
