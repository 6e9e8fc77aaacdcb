using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.FastPath;

/// <summary>
/// The fields of a record to a tracked target that are needed to choose a window and rule out a flood.
/// </summary>
/// <param name="Packets">A record without a count stands for one sampled packet.</param>
internal readonly record struct IncomingRecord(
    long Start, long End, long Packets, long Bytes, double Weight, uint Sampling, TrafficClass Class)
{
    public static IncomingRecord Of(in TargetSample sample)
    {
        var flow = sample.Flow;
        var packets = flow.Packets > 0 ? flow.Packets : flow.Sampling;
        return new IncomingRecord(
            flow.Start, flow.End, packets, flow.Bytes, sample.Weight, flow.Sampling, TrafficClasses.Of(flow));
    }
}
