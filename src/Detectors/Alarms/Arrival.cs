using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Alarms;

/// <summary>As much of a record to a watched target as it takes to choose a moment, and to rule a flood out.</summary>
/// <param name="Packets">A record without a count stands for one sampled packet.</param>
internal readonly record struct Arrival(long Start, long End, long Packets, long Bytes, double Weight, bool IsSession)
{
    public static Arrival Of(in Glimpse glimpse)
    {
        var flow = glimpse.Flow;
        var isSession = Shapes.Of(flow) is Shape.Session or Shape.Ack;
        var packets = flow.Packets > 0 ? flow.Packets : flow.Sampling;
        return new Arrival(flow.Start, flow.End, packets, flow.Bytes, glimpse.Weight, isSession);
    }
}
